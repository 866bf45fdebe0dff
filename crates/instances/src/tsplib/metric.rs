//! TSPLIB's distances, rounded as the format defines them.

pub(super) type Point = [f64; 3];

pub(super) fn named(kind: &str) -> Option<fn(Point, Point) -> f64> {
    fn gaps(a: Point, b: Point) -> Point {
        std::array::from_fn(|axis| (a[axis] - b[axis]).abs())
    }
    fn square(a: Point, b: Point) -> f64 {
        gaps(a, b).iter().map(|gap| gap * gap).sum()
    }
    fn nearest(distance: f64) -> f64 {
        (distance + 0.5).floor()
    }
    Some(match kind {
        "EUC_2D" | "EUC_3D" => |a, b| nearest(square(a, b).sqrt()),
        "CEIL_2D" => |a, b| square(a, b).sqrt().ceil(),
        "MAN_2D" | "MAN_3D" => |a, b| nearest(gaps(a, b).iter().sum()),
        "MAX_2D" | "MAX_3D" => |a, b| nearest(gaps(a, b).into_iter().fold(0.0, f64::max)),
        "ATT" => |a, b| (square(a, b) / 10.0).sqrt().ceil(),
        "GEO" => on_the_globe,
        _ => return None,
    })
}

/// Kilometres between two places, whose latitude and longitude are degrees, a point, and minutes.
fn on_the_globe(a: Point, b: Point) -> f64 {
    const RADIUS: f64 = 6378.388;
    // Published optima depend on the format's own short value of pi.
    #[allow(clippy::approx_constant)]
    const PI: f64 = 3.141592;
    let radians = |angle: f64| PI * (angle.trunc() + 5.0 * angle.fract() / 3.0) / 180.0;
    let [a, b] = [a, b].map(|point| point.map(radians));
    let across = libm::cos(a[1] - b[1]);
    let apart = libm::cos(a[0] - b[0]);
    let together = libm::cos(a[0] + b[0]);
    let cosine = 0.5 * ((1.0 + across) * apart - (1.0 - across) * together);
    (RADIUS * libm::acos(cosine.clamp(-1.0, 1.0)) + 1.0).floor()
}
