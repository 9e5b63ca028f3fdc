//! Points and directions in the plane of a figure.

use std::ops::{Add, Mul, Sub};

/// `x` grows rightwards and `y` downwards.
#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    pub x: f32,
    pub y: f32,
}

impl Point {
    pub fn length(self) -> f32 {
        self.x.hypot(self.y)
    }

    /// The same direction with length 1. No direction at all counts as rightwards.
    pub fn unit(self) -> Self {
        let length = self.length();
        if length > 0.0 { self * length.recip() } else { Point { x: 1.0, y: 0.0 } }
    }

    /// A quarter turn, which takes rightwards to upwards.
    pub fn turned_left(self) -> Self {
        Point { x: self.y, y: -self.x }
    }

    pub fn dot(self, other: Self) -> f32 {
        self.x * other.x + self.y * other.y
    }

    pub fn halfway_to(self, other: Self) -> Self {
        (self + other) * 0.5
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Point { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Point { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f32> for Point {
    type Output = Self;

    fn mul(self, factor: f32) -> Self {
        Point { x: self.x * factor, y: self.y * factor }
    }
}
