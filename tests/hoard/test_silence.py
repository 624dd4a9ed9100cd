import logging
import sys
from threading import Event, Thread

from hoard.silence import silenced


def test_only_the_silenced_thread_is_silent_and_the_stream_comes_back(capsys):
    before, inside, leave = sys.stdout, Event(), Event()

    def other():
        with silenced():
            print("hidden")
            inside.set()
            leave.wait()

    with silenced():
        (thread := Thread(target=other)).start()
        inside.wait()
    print("shown")  # the first to come has left, and the other has not
    leave.set()
    thread.join()
    assert sys.stdout is before
    assert capsys.readouterr().out == "shown\n"


def test_the_error_stream_and_a_handler_made_for_it_are_silent_too(capsys):
    before = sys.stderr
    with silenced(sys.stderr), silenced(sys.stderr):
        handler = logging.StreamHandler()
        print("loading")
    with silenced():
        print("hidden", file=sys.stderr)
        handler.emit(logging.makeLogRecord({"msg": "hidden"}))
    handler.emit(logging.makeLogRecord({"msg": "shown"}))
    assert sys.stderr is before and tuple(capsys.readouterr()) == ("", "loading\nshown\n")
