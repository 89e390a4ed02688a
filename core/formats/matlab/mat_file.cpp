#include "core/formats/matlab/mat_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <mutex>
#include <random>
#include <span>

#include "core/formats/files.h"
#include "core/formats/limits.h"
#include "core/formats/matlab/mat_layout.h"
#include "core/formats/matlab/matio_library.h"
#include "core/formats/matlab/operations.h"
#include "core/formats/text.h"

namespace gridsplit::matlab {
namespace {

namespace fs = std::filesystem;

/// A file is compressed, so what it unpacks to has a limit of its own.
constexpr double kMaxCells = kMaxFileBytes / static_cast<double>(sizeof(double));

/// matio reports through one global function, so one file is read at a time.
std::mutex matioInUse;
bool matioComplained = false;

void noteComplaint(int level, char* /*message*/) {
    matioComplained = matioComplained || level == MATIO_LOG_LEVEL_ERROR || level == MATIO_LOG_LEVEL_CRITICAL;
}

/// matio opens paths only, so the bytes go to a folder of our own for the while.
class ScratchCopy {
public:
    explicit ScratchCopy(std::string_view bytes) {
        std::error_code error;
        const fs::path parent = fs::temp_directory_path(error);
        folder_ = parent / fmt::format("gridsplit-{:08x}{:08x}", std::random_device()(), std::random_device()());
        if (error || !fs::create_directory(folder_, error)) {
            throw Refusal("reading a .mat file needs a temporary folder, and none could be made");
        }
        fs::permissions(folder_, fs::perms::owner_all, error);
        try {
            writeFile(path(), bytes);
        } catch (const InputError& failure) {
            fs::remove_all(folder_, error);
            throw Refusal("its temporary copy " + failure.cause());
        }
    }
    ScratchCopy(const ScratchCopy&) = delete;
    ScratchCopy& operator=(const ScratchCopy&) = delete;
    ~ScratchCopy() {
        std::error_code error;
        fs::remove_all(folder_, error);
    }

    std::string path() const { return utf8FromPath(folder_ / "case.mat"); }

private:
    fs::path folder_;
};

double cellCount(const matvar_t& variable) {
    double cells = variable.rank > 0 && variable.dims != nullptr ? 1 : 0;
    for (int i = 0; cells > 0 && i < variable.rank; ++i) {
        cells *= static_cast<double>(variable.dims[i]);
    }
    return cells;
}

/// The fields of a struct or the items of a cell array. Some may be null.
std::span<matvar_t* const> partsOf(const matvar_t& variable) {
    const bool hasParts =
        variable.data != nullptr && (variable.class_type == MAT_C_STRUCT || variable.class_type == MAT_C_CELL);
    return {static_cast<matvar_t* const*>(variable.data), hasParts ? variable.nbytes / sizeof(matvar_t*) : 0};
}

double cellsWithin(const matvar_t& variable, int depth) {
    if (depth > kMaxNesting) {
        throw Refusal(fmt::format("its variables are nested more than {} deep", kMaxNesting));
    }
    double cells = variable.class_type == MAT_C_SPARSE ? 0 : cellCount(variable);
    for (const matvar_t* part : partsOf(variable)) {
        cells += part != nullptr ? cellsWithin(*part, depth + 1) : 0;
    }
    return cells;
}

template <class Stored>
std::vector<double> widened(const void* data, std::size_t bytes) {
    const auto* first = static_cast<const Stored*>(data);
    const std::span values(first, bytes / sizeof(Stored));
    return {values.begin(), values.end()};
}

/// Column by column, as MATLAB keeps them.
std::vector<double> numbersIn(const matvar_t& variable, const void* data) {
    const std::size_t bytes = variable.nbytes;
    // clang-format off
    switch (data != nullptr ? variable.data_type : MAT_T_UNKNOWN) {
        case MAT_T_DOUBLE: return widened<double>(data, bytes);
        case MAT_T_SINGLE: return widened<float>(data, bytes);
        case MAT_T_INT8: return widened<std::int8_t>(data, bytes);
        case MAT_T_INT16: return widened<std::int16_t>(data, bytes);
        case MAT_T_INT32: return widened<std::int32_t>(data, bytes);
        case MAT_T_INT64: return widened<std::int64_t>(data, bytes);
        case MAT_T_UINT8: case MAT_T_UTF8: return widened<std::uint8_t>(data, bytes);
        case MAT_T_UINT16: case MAT_T_UTF16: return widened<std::uint16_t>(data, bytes);
        case MAT_T_UINT32: case MAT_T_UTF32: return widened<std::uint32_t>(data, bytes);
        case MAT_T_UINT64: return widened<std::uint64_t>(data, bytes);
        default: return {};
    }
    // clang-format on
}

/// One text for each row of a character array.
Value textsOf(const matvar_t& variable) {
    const std::vector<double> units = numbersIn(variable, variable.data);
    Value value{.rows = units.empty() ? 1 : static_cast<int>(variable.dims[0]), .columns = 1, .isText = true};
    value.texts.resize(value.rows);
    const bool utf8 = variable.data_type == MAT_T_UTF8;
    for (std::size_t i = 0, character = 0; i < units.size(); ++i) {
        const auto unit = static_cast<char32_t>(std::clamp(units[i], 0.0, 1e9));
        character += i > 0 && !(utf8 && (unit & 0xC0) == 0x80) ? 1 : 0;
        std::string& text = value.texts[character % value.texts.size()];
        if (utf8) {
            text += static_cast<char>(unit);
        } else {
            appendUtf8(text, unit);
        }
    }
    std::transform(value.texts.begin(), value.texts.end(), value.texts.begin(), asUtf8);
    return value;
}

/// What is neither a real table nor text comes back as an empty text, which no table accepts.
Value valueOf(const matvar_t& variable) {
    const auto cells = static_cast<std::size_t>(variable.class_type == MAT_C_SPARSE ? 1 : cellCount(variable));
    if (cells == 0) {
        return {};
    }
    if (variable.rank != 2 || variable.class_type == MAT_C_SPARSE) {
        return Value::ofText("");
    }
    if (variable.class_type == MAT_C_CHAR) {
        return textsOf(variable);
    }
    Value byColumn{static_cast<int>(variable.dims[1]), static_cast<int>(variable.dims[0])};
    if (variable.class_type == MAT_C_CELL) {
        byColumn.isText = true;
        for (const matvar_t* item : partsOf(variable)) {
            const bool isText = item != nullptr && item->class_type == MAT_C_CHAR && cellCount(*item) > 0;
            byColumn.texts.push_back(isText ? textsOf(*item).texts[0] : "");
        }
    } else if (variable.isComplex != 0 && variable.data != nullptr) {
        // PYPOWER keeps real branch data in a complex table.
        const auto& split = *static_cast<const mat_complex_split_t*>(variable.data);
        const std::vector<double> imaginary = numbersIn(variable, split.Im);
        if (std::all_of(imaginary.begin(), imaginary.end(), [](double part) { return part == 0; })) {
            byColumn.numbers = numbersIn(variable, split.Re);
        }
    } else {
        byColumn.numbers = numbersIn(variable, variable.data);
    }
    Budget budget(kMaxFileBytes);
    return byColumn.numbers.size() + byColumn.texts.size() == cells ? transposed(byColumn, budget) : Value::ofText("");
}

void collect(matvar_t& variable, const std::string& name, Variables& variables) {
    if (variable.class_type != MAT_C_STRUCT || cellCount(variable) != 1) {
        variables[name] = valueOf(variable);
        return;
    }
    char* const* fields = matio().fieldNames(&variable);
    const std::span<matvar_t* const> parts = partsOf(variable);
    for (std::size_t i = 0;
         fields != nullptr && i < std::min<std::size_t>(parts.size(), matio().countFields(&variable)); ++i) {
        if (parts[i] != nullptr && fields[i] != nullptr) {
            collect(*parts[i], name + "." + asUtf8(fields[i]), variables);
        }
    }
}

Workspace readVariables(std::string_view bytes) {
    checkMatLayout(bytes);
    const std::lock_guard lock(matioInUse);
    const MatioLibrary& library = matio();
    library.setLog("gridsplit", noteComplaint);
    matioComplained = false;
    const ScratchCopy copy(bytes);
    const std::unique_ptr<mat_t, decltype(library.close)> file(library.open(copy.path().c_str(), MAT_ACC_RDONLY),
                                                               library.close);
    if (!file) {
        throw Refusal("this is not a MATLAB .mat file");
    }
    using Variable = std::unique_ptr<matvar_t, decltype(library.free)>;
    double cells = 0;
    while (const Variable outline{library.readNextInfo(file.get()), library.free}) {
        cells += cellsWithin(*outline, 0);
        if (!(cells <= kMaxCells)) {
            throw Refusal(fmt::format("its variables unpack to more than the limit of {} MB", kMaxFileBytes >> 20));
        }
    }
    library.rewind(file.get());
    Workspace workspace;
    while (const Variable variable{matioComplained ? nullptr : library.readNext(file.get()), library.free}) {
        if (variable->name != nullptr && !matioComplained) {
            collect(*variable, asUtf8(variable->name), workspace.variables);
        }
    }
    if (matioComplained || workspace.variables.empty()) {
        throw Refusal("the file is damaged, or is not a MATLAB .mat file");
    }
    return workspace;
}

}  // namespace

bool isMatFile(const InputFile& file) {
    return fileExtension(file.name) == ".mat" || file.bytes.starts_with("MATLAB 5.0") ||
           file.bytes.starts_with("MATLAB 7.3");
}

Workspace readMatFile(const InputFile& file) {
    checkFileSize(file.name, file.bytes.size());
    try {
        return readVariables(file.bytes);
    } catch (const Refusal& refusal) {
        throw InputError(file.name, 0, refusal.what());
    }
}

}  // namespace gridsplit::matlab
