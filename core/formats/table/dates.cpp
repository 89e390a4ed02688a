#include "core/formats/table/dates.h"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "core/formats/text.h"

namespace gridsplit {
namespace {

constexpr std::array<std::string_view, 12> kMonths = {"january",   "february", "march",    "april",
                                                      "may",       "june",     "july",     "august",
                                                      "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 7> kWeekdays = {"monday", "tuesday",  "wednesday", "thursday",
                                                       "friday", "saturday", "sunday"};

/// Counted from 1; 0 for a word that starts none of the names.
template <class Names>
int numberOfName(const Names& names, std::string_view word) {
    const auto found = std::find_if(names.begin(), names.end(), [&](auto name) { return name.starts_with(word); });
    return word.size() < 3 || found == names.end() ? 0 : static_cast<int>(found - names.begin()) + 1;
}

template <class Test>
std::string_view takeWhile(std::string_view& text, Test test) {
    const std::string_view taken = text.substr(0, std::find_if_not(text.begin(), text.end(), test) - text.begin());
    text.remove_prefix(taken.size());
    return taken;
}

bool take(std::string_view& text, std::string_view word) {
    const bool found = text.starts_with(word);
    text = trimmed(text.substr(found ? word.size() : 0));
    return found;
}

/// -1 unless there are one to eight digits.
int valueOf(std::string_view digits) {
    return digits.size() > 8 ? -1 : static_cast<int>(parseNumber(digits).value_or(-1));
}

/// What follows the clock: nothing, "z", "utc", "+02:00", "gmt-5" or "+0200".
bool parseZone(std::string_view text, SpeltTime& time) {
    if (take(text, "z") || take(text, "utc") || take(text, "gmt")) {
        time.offsetMinutes = 0;
    }
    if (text.starts_with('+') || text.starts_with('-')) {
        const int sign = text[0] == '-' ? -1 : 1;
        text.remove_prefix(1);
        const std::string_view digits = takeWhile(text, isDigit);
        const int hours = digits.size() > 2 ? valueOf(digits) / 100 : valueOf(digits);
        const int minutes = digits.size() > 2 ? valueOf(digits) % 100
                            : take(text, ":") ? valueOf(takeWhile(text, isDigit))
                                              : 0;
        if (hours < 0 || hours > 14 || minutes < 0 || minutes > 59) {
            return false;
        }
        time.offsetMinutes = sign * (60 * hours + minutes);
        text = trimmed(text);
        take(text, "utc");
    }
    return text.empty();
}

/// "14:30", "14:30:15.000", "14h30", "2:30 pm", "2 pm" or "143015", with any zone.
bool parseClock(std::string_view text, SpeltTime& time) {
    std::array<int, 3> parts{};
    const std::string_view digits = takeWhile(text, isDigit);
    if (digits.size() == 4 || digits.size() == 6) {
        for (std::size_t i = 0; 2 * i < digits.size(); ++i) {
            parts[i] = valueOf(digits.substr(2 * i, 2));
        }
    } else {
        parts[0] = valueOf(digits);
        for (int i = 1; i < 3 && (take(text, ":") || take(text, "h")); ++i) {
            parts[i] = valueOf(takeWhile(text, isDigit));
        }
    }
    const bool roundUp = (take(text, ".") || take(text, ",")) && takeWhile(text, isDigit) >= "5";
    text = trimmed(text);
    const bool afternoon = take(text, "pm") || take(text, "p.m.");
    if (afternoon || take(text, "am") || take(text, "a.m.")) {
        if (parts[0] < 0 || parts[0] > 12) {
            return false;
        }
        parts[0] = parts[0] % 12 + (afternoon ? 12 : 0);
    }
    if (*std::min_element(parts.begin(), parts.end()) < 0 || parts[0] > 9999 || parts[1] > 59 || parts[2] > 59) {
        return false;
    }
    time.seconds = 3600 * parts[0] + 60 * parts[1] + parts[2] + (roundUp ? 1 : 0);
    return parseZone(text, time);
}

bool parseDate(std::string_view text, SpeltTime& time) {
    const bool dotted = text.find('.') != std::string_view::npos;
    const bool dashed = text.find('-') != std::string_view::npos;
    std::vector<std::string_view> numbers;
    const auto isGap = [](char c) { return std::string_view(" ,./-_").find(c) != std::string_view::npos; };
    for (takeWhile(text, isGap); !text.empty(); takeWhile(text, isGap)) {
        if (isDigit(text[0])) {
            numbers.push_back(takeWhile(text, isDigit));
            continue;
        }
        const std::string_view word = takeWhile(text, isLetter);
        const bool filler = word == "t" || word == "at" || word == "st" || word == "nd" || word == "rd" || word == "th";
        if (time.month == 0 && numberOfName(kMonths, word) > 0) {
            time.month = numberOfName(kMonths, word);
        } else if (!filler && numberOfName(kWeekdays, word) == 0) {
            return false;
        }
    }
    if (numbers.size() == 1 && numbers[0].size() == 8) {
        numbers = {numbers[0].substr(0, 4), numbers[0].substr(4, 2), numbers[0].substr(6)};
    }
    if (numbers.size() != (time.month > 0 ? 2 : 3)) {
        return false;
    }
    const bool yearFirst = numbers.front().size() == 4;
    const std::string_view year = yearFirst ? numbers.front() : numbers.back();
    numbers.erase(yearFirst ? numbers.begin() : numbers.end() - 1);
    time.hasDate = true;
    time.year = valueOf(year) + (year.size() == 2 ? 2000 : 0);
    time.day = valueOf(numbers.back());
    if (time.month == 0) {
        time.month = valueOf(numbers.front());
        time.monthOrDayFirst = !yearFirst && !dotted;
        time.yearInDoubt = year.size() == 2 && dashed;
        if (!yearFirst && dotted) {
            std::swap(time.month, time.day);
        }
    }
    return (year.size() == 2 || year.size() == 4) && time.month >= 1 && time.month <= 31 && time.day >= 1 &&
           time.day <= 31;
}

/// Where the clock starts; the text's size where it has none.
std::size_t clockStart(std::string_view text) {
    for (std::size_t i = 0; i < text.size();) {
        if (!isDigit(text[i])) {
            ++i;
            continue;
        }
        std::string_view rest = text.substr(i);
        const std::size_t digits = takeWhile(rest, isDigit).size();
        // As in "2024-03-31T1430" and "20240331 1430".
        const bool compact = (i > 1 && text[i - 1] == 't' && isDigit(text[i - 2])) ||
                             (i == 9 && text.find_first_not_of("0123456789") == 8);
        rest = trimmed(rest);
        if (compact || take(rest, ":") || take(rest, "h") || take(rest, "am") || take(rest, "pm")) {
            return i;
        }
        i += digits;
    }
    return text.size();
}

}  // namespace

std::optional<SpeltTime> parseTime(std::string_view cell) {
    constexpr std::size_t kLongest = 80;
    const std::string lower = lowerCase(cell.substr(0, kLongest));
    const std::string_view text = lower;
    const std::size_t clock = clockStart(text);
    SpeltTime time;
    const bool read = !text.empty() && text.size() < kLongest &&
                      (clock == 0 || parseDate(text.substr(0, clock), time)) &&
                      (clock == text.size() || parseClock(text.substr(clock), time));
    return read && (!time.hasDate || time.seconds <= 24 * 3600) ? std::optional(time) : std::nullopt;
}

}  // namespace gridsplit
