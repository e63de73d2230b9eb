"""Records that extend one another, refer to one another, and bring their own routines."""

import pickle
import sys
from typing import Annotated

import pytest

import frigeos as fg
from frigeos.kernels import REFERENCE, Address, Implementation, Matrix, Record, dispatched, routine
from frigeos.kernels.interpreter import interpreted


class Shape(Record):
    measure: Address
    scale: float


class Notes(Record, room=2):
    calls: int


@dispatched
def measure(shape: Shape, notes: Notes, height: float) -> tuple[float, float]:
    """Area and volume."""
    raise NotImplementedError


class Square(Shape):
    side: float


class SquareNotes(Notes):
    last_height: float


class Holder(Record):
    shape: Annotated[Shape, REFERENCE]


@routine
def _scale(shape: Shape) -> float:
    return shape.scale


@routine
def _measure_square(square: Square, notes: SquareNotes, height: float) -> tuple[float, float]:
    notes.calls, notes.last_height = notes.calls + 1, height
    area = _scale(square) * square.side**2
    return area, area * height


@routine
def _volume(holder: Holder, notes: Notes, height: float) -> float:
    return measure(holder.shape, notes, height)[1]


def test_code_that_knows_only_the_base_reaches_the_subclass():
    square, holder, notes = Square(), Holder(), Notes()
    square.scale, square.side, holder.shape = 0.5, 3.0, square
    Implementation({measure: _measure_square}).install(square)
    del square  # the holder keeps it alive
    assert _volume(holder, notes, 4.0) == 18.0
    assert (notes.calls, SquareNotes(notes.slots).last_height) == (1, 4.0)


def test_a_routine_with_other_arguments_is_refused():
    with pytest.raises(TypeError, match="does not have the arguments"):
        Implementation({measure: _volume})


def test_a_subclass_must_fit_its_room_and_bring_new_names():
    with pytest.raises(TypeError, match="more slots"):
        type("Wordy", (Notes,), {"__annotations__": {"a": float, "b": float, "c": float}})
    with pytest.raises(TypeError, match="already"):
        type("Again", (Notes,), {"__annotations__": {"calls": float}})


def test_a_record_is_never_pickled():
    with pytest.raises(TypeError, match="addresses"):
        pickle.dumps(Square())


def test_a_call_with_too_few_arguments_is_refused():
    with pytest.raises(TypeError, match="takes 3 arguments, not 2"):
        _volume(Holder(), Notes())


class Large(Record):
    one: Matrix
    two: Matrix
    three: Matrix


@routine
def _hoard() -> float:
    return Large().one[0, 0]


def test_a_large_record_is_kept_off_the_stack():
    with pytest.raises(fg.FrigeosError, match="too large for a thread's stack"):
        _hoard()


def test_interpreted_kernels_give_the_compiled_answer_and_can_be_watched():
    fluid, lines = fg.Fluid("R407C", "PR"), []
    compiled = fluid.state(p=[1e6], h=[3e5])
    with interpreted():
        sys.setprofile(lambda frame, event, _: lines.append(frame.f_code.co_name))
        try:
            watched = fluid.state(p=[1e6], h=[3e5])
        finally:
            sys.setprofile(None)
    assert pytest.approx(compiled.T, rel=1e-12) == watched.T
    assert {"solve_state", "correct", "set_volume"} <= set(lines)
