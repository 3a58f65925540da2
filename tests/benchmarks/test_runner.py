import json

import pytest
from msgspec.structs import replace

from benchmarks.__main__ import main
from benchmarks.results import DayResult, variant_line
from benchmarks.runs import Run, judged
from solver import Project, save
from tests.small_days import changed, depot_day, plan, round_trip


def one_day_set(folder, best_known, lower_bound="", day=None):
    (folder / "line").mkdir()
    save(Project((day or depot_day(),)), folder / "line" / "monday.haul")
    rows = f"set,name,orders,best_known,lower_bound\nline,monday,3,{best_known},{lower_bound}\n"
    (folder / "reference.csv").write_text(rows)
    return ["line", "--folder", str(folder), "--seconds", "0.1"]


def test_the_gap_is_the_cost_above_the_reference(tmp_path, capsys):
    # No plan costs 50, so a proof would rightly contradict this reference.
    options = ["--method", "search", "--seeds", "2", "--json", str(tmp_path / "out.json")]
    assert main([*one_day_set(tmp_path, 50), *options]) == 0
    assert "mean gap 20.000%" in capsys.readouterr().out
    assert [run["cost"] for run in json.loads((tmp_path / "out.json").read_text())[0]["runs"]] == [60, 60]


def test_a_cost_below_a_published_bound_is_a_fault(tmp_path, capsys):
    assert main(one_day_set(tmp_path, 70, 70)) == 1
    assert "below the published lower bound" in capsys.readouterr().out


def test_a_broken_plan_is_a_fault():
    assert judged(depot_day(), plan(round_trip("D", "A unload a")), None).faults


def test_an_unknown_set_is_refused_with_the_known_ones(tmp_path, capsys):
    with pytest.raises(SystemExit):
        main(["nope", *one_day_set(tmp_path, 50)[1:]])
    assert "It has: line" in capsys.readouterr().err


def test_a_set_without_references_runs_in_all_three_networks(tmp_path, capsys):
    deliveries = replace(changed(depot_day(), "van", trailer=None), orders=depot_day().orders[:2])
    assert main([*one_day_set(tmp_path, "", day=deliveries), "--method", "search", "--variants", "networks"]) == 0
    assert capsys.readouterr().out.count("against monday   0.000%") == 2


def test_an_order_left_out_at_its_price_is_not_unserved():
    day = depot_day()
    run = judged(replace(day, orders=tuple(replace(order, leave_cost=5) for order in day.orders)), plan(), None)
    assert (run.is_whole, run.left_out, run.cost) == (True, 3, 15)


@pytest.mark.parametrize(("costs", "worse"), [((100, 102), False), ((101, 103), False), ((104, 105), True)])
def test_more_freedom_is_called_worse_only_beyond_the_spread_of_seeds(costs, worse):
    def result(*costs):
        return DayResult("set", "day", 1, None, tuple(Run(cost, 0, ()) for cost in costs))

    assert ("WORSE" in variant_line(result(100, 102), result(*costs), "more")) == worse
    assert ("WORSE" in variant_line(result(*costs), result(100, 102), "less")) == worse


def test_columns_alone_plan_a_day_with_no_search(tmp_path, capsys):
    assert main([*one_day_set(tmp_path, 60), "--method", "columns-alone", "--seconds", "60"]) == 0
    assert "mean gap 0.000%" in capsys.readouterr().out


def test_the_examples_are_a_set_with_a_day_for_each_scenario(capsys):
    assert main(["examples", "--days", "milk", "--method", "search", "--seconds", "0.1"]) == 0
    assert "examples: 2 days" in capsys.readouterr().out
