"""How runs share two workers. The tests follow the order of events, not the clock."""

import psutil


def test_a_large_run_spreads_over_both_workers_and_makes_each_output_once(site):
    trial = site.trial("large")
    with site.moments.holding("output .*") as hold:
        run = trial.start()
        assert len({psutil.Process(arrival.pid).ppid() for arrival in hold.wait(2)}) == 2
    assert site.finishes_as_if_undisturbed(trial, run)
    assert (site.moments.count("output .*"), site.moments.repeated("output .*")) == (trial.outputs, [])


def test_a_small_run_waits_only_for_the_outputs_in_hand_of_a_large_one(site):
    large, small = site.trial("large"), site.trial()
    with site.moments.holding("output large-.*") as in_hand:
        earlier = large.start()
        in_hand.wait(2)
        later = small.start()
        with site.moments.holding("output large-.*"):
            in_hand.let_go()
            assert site.finishes_as_if_undisturbed(small, later)
            assert large.status(earlier) == "running"
    assert site.finishes_as_if_undisturbed(large, earlier)
