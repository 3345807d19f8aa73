"""With PostgreSQL, Redis and two Celery workers: what both modes must pass, and then faults in the queue."""
# ruff: noqa: F403

import json

import redis

from tests.system import services
from tests.system.faults import simulated
from tests.system.faults.scenarios.database import *
from tests.system.faults.scenarios.full_disk import *
from tests.system.faults.scenarios.presses import *
from tests.system.faults.scenarios.sharing import *
from tests.system.faults.scenarios.stopping import *
from tests.system.faults.scenarios.workers import *
from tests.system.processes import eventually

SERVICES = [services.postgres, services.redis]
QUEUE = "celery"


def queued(site):
    with redis.Redis.from_url(site.redis.url) as broker:
        return broker.lrange(QUEUE, 0, -1)


def deliver_again(site, message):
    def times_done():
        done = f"[{json.loads(message)['headers']['id']}] succeeded"
        return sum(worker.program.output.count(done) for worker in site.workers)

    before = times_done()
    with redis.Redis.from_url(site.redis.url) as broker:
        broker.lpush(QUEUE, message)
    eventually(lambda: times_done() > before, "a worker to be done with the copy")


def test_a_run_whose_message_redis_has_lost_is_sent_again(site):
    trial = site.trial()
    for worker in site.workers:
        worker.stop()
    run = trial.start()
    messages = eventually(lambda: queued(site), "a message")
    assert not any(word.encode() in each for each in messages for word in simulated.DATA_WORDS)
    site.redis.stop()
    assert trial.status(run) == "queued"
    site.mend()
    assert not set(messages) & set(queued(site))
    assert site.finishes_as_if_undisturbed(trial, run)


def test_a_run_started_while_redis_is_down_waits_for_it(site):
    trial = site.trial()
    site.redis.stop()
    run = trial.start()
    assert site.person.get("/health/ready/").json(503)["queue"] == "failing"
    assert trial.status(run) == "queued"
    site.redis.start()
    assert site.finishes_as_if_undisturbed(trial, run)


def test_messages_delivered_again_during_a_run_and_after_it_change_nothing(site):
    large, small = site.trial("large"), site.trial()
    with site.moments.holding("output small-2") as in_hand:
        # Only while both workers are busy does a message stay in the queue to be copied.
        with site.moments.holding("output large-.*") as busy:
            earlier = large.start()
            busy.wait(2)
            run = small.start()
            message = eventually(lambda: queued(site), "a message")[0]
        in_hand.wait()
        assert site.finishes_as_if_undisturbed(large, earlier)
        deliver_again(site, message)
        assert small.status(run) == "running"
    assert site.finishes_as_if_undisturbed(small, run)
    deliver_again(site, message)
    assert site.finishes_as_if_undisturbed(small, run)
    assert site.moments.repeated("output .*|stored runs/.*") == []
