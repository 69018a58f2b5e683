"""Loops whose steps are shared among workers, with the outcome of the serial loop.

Workers evaluate chunks of steps tentatively, each from the state at which the sharing began. The
kernel takes their reports in order. The first chunk with a side effect makes the later ones invalid,
so from there the loop goes on serially for a while.
"""
