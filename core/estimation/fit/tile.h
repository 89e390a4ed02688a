#pragma once

namespace gridsplit::estimation {

/// One number for each of a bus's two unknowns: its angle, and the logarithm of its voltage.
struct Pair {
    double angle = 0;
    double logMagnitude = 0;

    Pair& operator+=(const Pair& other) {
        angle += other.angle;
        logMagnitude += other.logMagnitude;
        return *this;
    }
    Pair& operator-=(const Pair& other) { return *this += {-other.angle, -other.logMagnitude}; }
};

/// The 2×2 block that joins two buses, by columns.
struct Tile {
    Pair left;
    Pair right;

    Tile& operator+=(const Tile& other) {
        left += other.left;
        right += other.right;
        return *this;
    }
    Tile& operator-=(const Tile& other) {
        left -= other.left;
        right -= other.right;
        return *this;
    }
    Tile transposed() const { return {{left.angle, right.angle}, {left.logMagnitude, right.logMagnitude}}; }
};

inline Pair operator*(double factor, const Pair& pair) {
    return {factor * pair.angle, factor * pair.logMagnitude};
}

inline double dot(const Pair& a, const Pair& b) {
    return a.angle * b.angle + a.logMagnitude * b.logMagnitude;
}

inline Pair operator*(const Tile& tile, const Pair& pair) {
    return {tile.left.angle * pair.angle + tile.right.angle * pair.logMagnitude,
            tile.left.logMagnitude * pair.angle + tile.right.logMagnitude * pair.logMagnitude};
}

inline Tile operator*(const Tile& a, const Tile& b) {
    return {a * b.left, a * b.right};
}

/// a·bᵀ
inline Tile outer(const Pair& a, const Pair& b) {
    return {b.angle * a, b.logMagnitude * a};
}

}  // namespace gridsplit::estimation
