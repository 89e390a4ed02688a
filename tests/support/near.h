// The tests' one comparison of numbers. NaN is near nothing.
#pragma once

#include <QTest>
#include <algorithm>
#include <cmath>
#include <vector>

namespace gridsplit::test {

/// The larger of an amount and a share of the expected value. A plain number converts to an amount.
struct Tolerance {
    Tolerance(double amount, double share = 0) : absolute(amount), relative(share) {}

    double absolute;
    double relative;
};

/// A share of the expected value, or of 1 where that is more.
inline Tolerance relative(double share) {
    return {share, share};
}

inline bool near(double found, double expected, Tolerance allowed = 1e-6) {
    return std::abs(found - expected) <= std::max(allowed.absolute, allowed.relative * std::abs(expected));
}

/// False also when the lengths differ.
inline bool near(const std::vector<double>& found, const std::vector<double>& expected, Tolerance allowed = 1e-6) {
    return std::ranges::equal(found, expected, [allowed](double a, double b) { return near(a, b, allowed); });
}

}  // namespace gridsplit::test

/// QVERIFY(near(...)) of two numbers, which prints the one found.
#define VERIFY_NEAR(found, expected, tolerance) \
    QVERIFY2(gridsplit::test::near(found, expected, tolerance), qPrintable(QString::number(found, 'g', 12)))
