//! Finds where the rings of a polygon cross, in `n log n` time and in exact arithmetic.
//!
//! A line sweeps from west to east, and holds the sides that it cuts in their order from south to north. Two sides are
//! neighbours on that line before they cross, so only neighbours are compared (the method of Shamos and Hoey).

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt;
use std::ops::Bound::{Excluded, Unbounded};

/// Positions are whole numbers of this part of a degree, so points that are on one line as decimals stay on it.
const UNITS: f64 = 1e12;

/// A position on the map. Points are ordered from west to east, then from south to north.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Point {
    x: i64,
    y: i64,
}

impl Point {
    pub(super) fn new(lon: f64, lat: f64) -> Self {
        Self { x: (lon * UNITS).round() as i64, y: (lat * UNITS).round() as i64 }
    }
}

/// Twice the area of a triangle. It is positive if the corners run counterclockwise, and 0 if they are on one line.
fn signed_area(a: Point, b: Point, c: Point) -> i128 {
    i128::from(b.x - a.x) * i128::from(c.y - a.y) - i128::from(b.y - a.y) * i128::from(c.x - a.x)
}

/// The corners of a closed ring, with the first repeated at the end.
pub(super) struct Ring(Vec<Point>);

impl Ring {
    /// `None` if all the points are on one line.
    pub(super) fn new(points: impl Iterator<Item = Point>) -> Option<Self> {
        let mut corners: Vec<_> = points.collect();
        corners.dedup();
        let ring = Self(corners);
        let has_area = ring.triangles().any(|area| area != 0);
        has_area.then_some(ring)
    }

    /// A side on which the ring crosses or touches itself.
    pub(super) fn self_contact(&self) -> Option<Side> {
        let mut by_corner: Vec<_> = self.0.windows(2).collect();
        by_corner.sort_unstable();
        match by_corner.windows(2).find(|pair| pair[0][0] == pair[1][0]) {
            Some(same_corner) => Some(Side::new(same_corner[0], true)),
            None => {
                first_faulty_side(self.sides(false).collect(), |south, north| south?.touches(north?).then_some(*south?))
            }
        }
    }

    fn triangles(&self) -> impl Iterator<Item = i128> {
        self.0.windows(2).map(|ends| signed_area(self.0[0], ends[0], ends[1]))
    }

    pub(super) fn is_counterclockwise(&self) -> bool {
        self.triangles().fold(0, i128::wrapping_add) > 0
    }

    fn sides(&self, is_hole: bool) -> impl Iterator<Item = Side> {
        let is_counterclockwise = self.is_counterclockwise();
        self.0.windows(2).map(move |ends| Side::new(ends, is_counterclockwise != is_hole))
    }
}

/// A side at which a hole leaves the first ring or overlaps another hole. Rings may touch in single points.
pub(super) fn misplaced_hole(rings: &[Ring]) -> Option<Side> {
    if rings.len() < 2 {
        return None;
    }
    let sides = rings.iter().enumerate().flat_map(|(index, ring)| ring.sides(index > 0));
    first_faulty_side(sides.collect(), |south, north| {
        // Both neighbours must agree on whether the land between them belongs to the plot.
        let agree = south.is_some_and(|side| side.plot_is_north) == north.is_some_and(|side| !side.plot_is_north);
        south.or(north).copied().filter(|_| !agree)
    })
}

/// The straight line between two neighbouring corners. One that runs due north has its southern end as `west`.
#[derive(Clone, Copy)]
pub(super) struct Side {
    west: Point,
    east: Point,
    plot_is_north: bool,
}

impl Side {
    fn new(ends: &[Point], plot_is_left: bool) -> Self {
        let (from, to) = (ends[0], ends[1]);
        Self { west: from.min(to), east: from.max(to), plot_is_north: (from < to) == plot_is_left }
    }

    /// `Greater` if the point is north of the line through this side.
    fn locate(&self, point: Point) -> Ordering {
        signed_area(self.west, self.east, point).cmp(&0)
    }

    fn crosses(&self, other: &Self) -> bool {
        let splits = |a: &Self, b: &Self| a.locate(b.west) as i8 * (a.locate(b.east) as i8) < 0;
        splits(self, other) && splits(other, self)
    }

    /// Whether one of the two ends between the ends of the other.
    fn touches(&self, other: &Self) -> bool {
        let holds = |side: &Self, end| side.west < end && end < side.east && side.locate(end).is_eq();
        holds(self, other.west) || holds(self, other.east) || holds(other, self.west) || holds(other, self.east)
    }
}

/// From south to north, for sides that one line from south to north cuts. Sides that lie on each other are equal.
impl Ord for Side {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.west < other.west {
            return other.cmp(self).reverse();
        }
        other.locate(self.west).then_with(|| other.locate(self.east))
    }
}

impl PartialOrd for Side {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Side {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Side {}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [west, east] = [self.west, self.east].map(|end| [end.x as f64 / UNITS, end.y as f64 / UNITS]);
        write!(f, "the side from {west:?} to {east:?}")
    }
}

/// The first side that crosses or lies on another, or that `judge` gives for two neighbours at a corner.
fn first_faulty_side(sides: Vec<Side>, judge: impl Fn(Option<&Side>, Option<&Side>) -> Option<Side>) -> Option<Side> {
    let mut ends: Vec<_> = sides.iter().flat_map(|side| [(side.west, true, side), (side.east, false, side)]).collect();
    ends.sort_unstable_by_key(|&(corner, is_start, _)| (corner, is_start));
    let mut cut = BTreeSet::new();
    let neighbours = |cut: &BTreeSet<Side>, side: &Side| {
        (cut.range(..side).next_back().copied(), cut.range((Excluded(side), Unbounded)).next().copied())
    };
    let crossing = |south: Option<Side>, north: Option<Side>| south?.crosses(&north?).then_some(south?);
    for at_corner in ends.chunk_by(|left, right| left.0 == right.0) {
        let (ending, starting) = at_corner.split_at(at_corner.partition_point(|&(_, is_start, _)| !is_start));
        for &(.., side) in ending {
            cut.remove(side);
            let (south, north) = neighbours(&cut, side);
            if let Some(fault) = crossing(south, north) {
                return Some(fault);
            }
        }
        if let Some(&(.., overlapping)) = starting.iter().find(|&&(.., &side)| !cut.insert(side)) {
            return Some(*overlapping);
        }
        for &(.., &side) in starting {
            let (south, north) = neighbours(&cut, &side);
            for (south, north) in [(south, Some(side)), (Some(side), north)] {
                if let Some(fault) = crossing(south, north).or_else(|| judge(south.as_ref(), north.as_ref())) {
                    return Some(fault);
                }
            }
        }
    }
    None
}
