//! Motions of space that keep angles.

pub(crate) type Vector = [f64; 3];

/// Takes a point `p` to `origin + p[0] * axes[0] + p[1] * axes[1] + p[2] * axes[2]`. The axes are at right angles and
/// of one length.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transform {
    pub axes: [Vector; 3],
    pub origin: Vector,
}

impl Transform {
    pub const IDENTITY: Self = Self { axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], origin: [0.0; 3] };

    fn turn(&self, vector: Vector) -> Vector {
        [0, 1, 2].map(|row| dot(self.axes.map(|axis| axis[row]), vector))
    }

    /// `inner`, and then this.
    pub fn after(&self, inner: &Self) -> Self {
        Self { axes: inner.axes.map(|axis| self.turn(axis)), origin: plus(self.origin, 1.0, self.turn(inner.origin)) }
    }

    pub fn inverse(&self) -> Self {
        let axes = [0, 1, 2].map(|column| self.axes.map(|axis| axis[column] / dot(axis, axis)));
        let turned = Self { axes, origin: [0.0; 3] };
        Self { axes, origin: turned.turn(self.origin).map(|it| -it) }
    }

    /// Four rows of four. Adding zero turns -0 into 0.
    pub fn rows(&self) -> [[f64; 4]; 4] {
        let row =
            |at: usize| [self.axes[0][at], self.axes[1][at], self.axes[2][at], self.origin[at]].map(|it| it + 0.0);
        [row(0), row(1), row(2), [0.0, 0.0, 0.0, 1.0]]
    }

    pub fn is_finite(&self) -> bool {
        self.rows().as_flattened().iter().all(|it| it.is_finite())
    }

    /// Equal for two that a file writes with the same numbers, in whichever way.
    pub fn rounded(&self) -> [[i64; 4]; 4] {
        self.rows().map(|row| row.map(|it| (it * 1e9).round() as i64))
    }
}

pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(crate) fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// `a + factor * b`
pub(crate) fn plus(a: Vector, factor: f64, b: Vector) -> Vector {
    [0, 1, 2].map(|at| a[at] + factor * b[at])
}

/// The direction of length 1, unless the vector is too short to have one.
pub(crate) fn normal(vector: Vector, shortest: f64) -> Option<Vector> {
    let length = vector[0].hypot(vector[1]).hypot(vector[2]);
    (length > shortest && length.is_finite()).then(|| vector.map(|it| it / length))
}
