"""Vectors of 16-bit integers in LLVM's instructions, which it fits to any processor."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from llvmlite import ir

Value = Any
_SHORT, _WORD = ir.IntType(16), ir.IntType(32)


class Lanes:
    """Writes instructions with ``code``, the builder that an `assembled` function is given."""

    def __init__(self, code: ir.IRBuilder, count: int) -> None:
        self._code = code
        self._count = count
        self._shorts = ir.VectorType(_SHORT, count)
        self._sums = ir.VectorType(_WORD, count // 2)

    def repeated(self, number: Value) -> Value:
        short = self._code.trunc(number, _SHORT)
        first = self._code.insert_element(self._shorts(None), short, _WORD(0))
        return self._picked(first, [0] * self._count)

    def larger(self, a: Value, b: Value) -> Value:
        return self._code.select(self._code.icmp_signed(">", a, b), a, b)

    def smaller(self, a: Value, b: Value) -> Value:
        return self._code.select(self._code.icmp_signed("<", a, b), a, b)

    @contextmanager
    def columns(self, address: Value, rows: int, width: Value) -> Iterator[list[Value]]:
        """A loop along a table, with a vector from each row. Its width is in whole vectors."""
        code, number = self._code, width.type
        before, body, after = code.block, code.append_basic_block(), code.append_basic_block()
        code.branch(body)
        code.position_at_end(body)
        column = code.phi(number)
        column.add_incoming(number(0), before)
        places = (code.add(column, code.mul(width, number(row))) for row in range(rows))
        addresses = (code.add(address, code.mul(place, number(2))) for place in places)
        pointer = self._shorts.as_pointer()
        yield [code.load(code.inttoptr(each, pointer), align=2) for each in addresses]
        following = code.add(column, number(self._count))
        column.add_incoming(following, code.block)
        code.cbranch(code.icmp_signed("<", following, width), body, after)
        code.position_at_end(after)

    def new_sum(self) -> Value:
        with self._code.goto_entry_block():
            sums = self._code.alloca(self._sums)
        self._code.store(self._sums(None), sums)
        return sums

    def add_products(self, sums: Value, a: Value, b: Value) -> None:
        """In 32 bits. Neighbours are added first, which most processors do as they multiply."""
        code, words = self._code, ir.VectorType(_WORD, self._count)
        products = code.mul(code.sext(a, words), code.sext(b, words))
        even, odd = (self._picked(products, range(first, self._count, 2)) for first in (0, 1))
        code.store(code.add(code.load(sums), code.add(even, odd)), sums)

    def total(self, sums: Value) -> Value:
        left = self._code.load(sums)
        while half := left.type.count // 2:
            low, high = self._picked(left, range(half)), self._picked(left, range(half, 2 * half))
            left = self._code.add(low, high)
        return self._code.extract_element(left, _WORD(0))

    def _picked(self, vector: Value, lanes: list[int] | range) -> Value:
        mask = ir.VectorType(_WORD, len(lanes))(list(lanes))
        return self._code.shuffle_vector(vector, vector, mask)
