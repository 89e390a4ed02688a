#pragma once

#include <memory>
#include <span>
#include <vector>

namespace gridsplit::admm {

/// One term f(x) with its matrix A, of the problem: minimise Σ fᵢ(xᵢ) subject to Σ Aᵢxᵢ = c.
/// Methods see only the image Ax on the rows that the block touches; x is the block's own affair.
class Block {
public:
    virtual ~Block() = default;

    /// x ← argmin f(x) + ρ/2 ‖Ax − target‖², then image ← Ax.
    virtual void minimise(std::span<const double> target, double rho, std::span<double> image) = 0;

    /// v ← A(AᵀA)⁻¹Aᵀv, for back substitution. Nothing to do when A has full row rank, as ±I has.
    virtual void projectOntoRange(std::span<double> /*v*/) const {}

    /// Back substitution moved the image here. A block whose x should follow moves it.
    virtual void follow(std::span<const double> /*image*/) {}

    /// Roughly the multiply-adds in one minimise(); light blocks are batched onto one thread.
    virtual double work(int rows) const { return 10.0 * rows; }
};

/// The blocks and their rows. In a cluster every rank lists every block, and builds only those that it owns.
class Problem {
public:
    /// The owner of a block that is cheaper to repeat on each rank than to exchange.
    static constexpr int kEveryRank = -1;

    /// Appends rows with this right-hand side, and returns the first one's number.
    int addRows(int count, double rightHandSide = 0);
    /// `rows` are distinct, and give the order of the block's target and image. `block` is null on other ranks
    /// than its owner. Returns the block's number.
    int addBlock(std::unique_ptr<Block> block, std::span<const int> rows, int owner = kEveryRank);

    int rowCount() const { return static_cast<int>(c_.size()); }
    int blockCount() const { return static_cast<int>(blocks_.size()); }
    const std::vector<double>& rightHandSide() const { return c_; }
    Block* block(int index) const { return blocks_[index].get(); }
    int owner(int index) const { return owners_[index]; }
    std::span<const int> rows(int index) const { return part(rows_, index); }

    /// All blocks' rows end to end, which is how images are laid out.
    const std::vector<int>& entryRows() const { return rows_; }
    int firstEntry(int index) const { return starts_[index]; }
    /// One block's part of a vector that is laid out like the images.
    template <class Vector>
    auto part(Vector& entries, int index) const -> decltype(std::span(entries)) {
        return std::span(entries).subspan(starts_[index], starts_[index + 1] - starts_[index]);
    }

private:
    std::vector<double> c_;
    std::vector<std::unique_ptr<Block>> blocks_;
    std::vector<int> owners_;
    std::vector<int> rows_;
    std::vector<int> starts_{0};
};

/// A point of the iteration. The Lagrangian is Σ fᵢ − λᵀ(Σ Aᵢxᵢ − c).
struct Iterate {
    std::vector<double> images;       ///< Each block's Aᵢxᵢ, end to end. Empty means zero.
    std::vector<double> multipliers;  ///< λ, one for each row. Empty means zero.
    double rho = 1;
};

}  // namespace gridsplit::admm
