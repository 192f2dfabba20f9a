"""Covers a polygon's strip with square boxes, so that a point's cost is not that of every corner.

Boxes come in pairs, one on top of the other. The upper is clear of all corners. The lower stands
on the bed, and is split into two pairs of half the size for as long as many corners are near it.
"""

import math

import numpy as np

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.maps.fixed.christoffel import (
    BOX,
    MOMENTS,
    POSITION,
    RADIUS,
    TERMS,
    Boxes,
    fill_far_fields,
    fill_integrals,
    fill_slopes,
)
from wavetank.maps.fixed.quadrature import gauss_rule
from wavetank.maps.fixed.strip import WINDOW

_WIDEST = np.pi / 2
_REACH = 1.5  # widths from a box's middle. Further corners leave its series right to 1e-12
_MOST_NEAR = 10
_MOST_SPLITS = 14
_CIRCLE = RADIUS * np.exp(np.linspace(0, 2j * np.pi, TERMS, endpoint=False))


class BoxTree:
    """The product and its integral from x = 0 on the surface, for x up to `span`.

    Box 2i is the upper one of pair i, and box 2i + 1 the lower.
    """

    def __init__(self, corners: Reals, span: float) -> None:
        self._corners = corners
        x = (np.arange(math.floor(span / _WIDEST) + 1) + 0.5) * _WIDEST
        self._columns = x.size
        pairs = self._pairs(x, _WIDEST, self._plain_boxes(x))
        left, right = (self._across(pairs[::2], way) for way in (-1, 1))
        tops = np.cumsum((right - left).real) - right.real + 0j
        boxes, anchors, children, count = [], [], [], 0
        for splits in range(_MOST_SPLITS + 1):
            upper, lower = pairs[::2], pairs[1::2]
            middles = tops + self._integrals(upper, np.arange(upper.size), upper["x"], lower["top"])
            split = (lower["last"] - lower["first"] > _MOST_NEAR) & (splits < _MOST_SPLITS)
            count += lower.size
            boxes.append(pairs)
            anchors.append(np.column_stack([tops, middles]).ravel())
            children.append(np.where(split, count + 2 * np.cumsum(split) - 2, 0))
            if not split.any():
                break
            parents, ways = np.repeat(lower[split], 2), np.tile([-1, 1], split.sum())
            width = parents["width"][0] / 2
            pairs = self._pairs(parents["x"] + ways * width / 2, width, parents)
            tops = np.repeat(middles[split], 2) - self._across(pairs[::2], -ways)
        self._boxes, self._anchors, self._children = map(np.concatenate, (boxes, anchors, children))

    def slopes(self, x: Reals, heights: Reals) -> Complexes:
        covered = np.where(heights < 0, np.pi, heights)
        slopes = self._slopes(self._boxes, self._homes(x, covered), x, covered)
        if (past := np.flatnonzero(heights < 0)).size:
            boxes = self._plain_boxes(x[past])
            slopes[past] = self._slopes(boxes, np.arange(past.size), x[past], heights[past])
        return slopes

    def integrals(self, x: Reals, heights: Reals) -> Complexes:
        past = np.flatnonzero(heights < 0)
        covered = np.where(heights < 0, np.pi, heights)
        homes = self._homes(x, covered)
        sums = self._anchors[homes] + self._integrals(self._boxes, homes, x, covered)
        if past.size:
            boxes = self._plain_boxes(x[past])
            sums[past] += self._integrals(boxes, np.arange(past.size), x[past], heights[past])
        return sums

    def _homes(self, x: Reals, heights: Reals) -> Indices:
        pairs = (x / _WIDEST).astype(np.intp).clip(0, self._columns - 1)
        middles, widths = self._boxes["x"][::2], self._boxes["width"][::2]
        sinking = np.arange(x.size)
        while sinking.size:
            here = pairs[sinking]
            sinking = sinking[(heights[sinking] < widths[here]) & (self._children[here] > 0)]
            here = pairs[sinking]
            pairs[sinking] = self._children[here] + (x[sinking] > middles[here])
        return 2 * pairs + (heights < widths[pairs])

    def _plain_boxes(self, x: Reals) -> Boxes:
        """Boxes under the surface that take every corner as near, and so are valid at any depth."""
        boxes = np.zeros(x.size, BOX)
        boxes["x"], boxes["top"], boxes["width"] = x, np.pi, _WIDEST
        boxes["first"], boxes["last"] = self._within(x, WINDOW)
        return boxes

    def _pairs(self, x: Reals, width: float, parents: Boxes) -> Boxes:
        boxes = np.zeros(2 * x.size, BOX)
        boxes["x"], boxes["width"] = np.repeat(x, 2), width
        boxes["top"] = np.tile([2 * width, width], x.size)
        reaches = np.tile([0, _REACH * width], x.size)
        boxes["first"], boxes["last"] = self._within(boxes["x"], reaches)
        values, moments = np.empty((boxes.size, TERMS), complex), np.empty(MOMENTS, complex)
        fill_far_fields(self._corners, boxes, np.repeat(parents, 2), _CIRCLE, moments, values)
        boxes["series"] = np.fft.fft(values, norm="forward")
        return boxes

    def _within(self, x: Reals, reach: Reals | float) -> Indices:
        return np.searchsorted(self._corners[POSITION], [x - reach, x + reach])

    def _across(self, boxes: Boxes, ways: Indices | int) -> Complexes:
        """The integral from the middle of each top to its left or right end."""
        ends = boxes["x"] + ways * boxes["width"] / 2
        return self._integrals(boxes, np.arange(boxes.size), ends, boxes["top"])

    def _slopes(self, boxes: Boxes, homes: Indices, x: Reals, heights: Reals) -> Complexes:
        slopes = np.empty(x.size, complex)
        fill_slopes(self._corners, boxes, homes, x, heights, slopes)
        return slopes

    def _integrals(self, boxes: Boxes, homes: Indices, x: Reals, heights: Reals) -> Complexes:
        sums = np.empty(x.size, complex)
        boxes, x, heights = map(np.ascontiguousarray, (boxes, x, heights))
        fill_integrals(self._corners, boxes, homes, x, heights, gauss_rule(), sums)
        return sums
