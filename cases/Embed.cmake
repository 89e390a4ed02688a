# cmake -DINPUT=file -DOUTPUT=source -DSYMBOL=function -P Embed.cmake
# Writes a C++ function that returns the file's bytes. An array, since MSVC limits the length of a string literal.
file(READ "${INPUT}" digits HEX)
string(REGEX REPLACE "(................................)" "\\1\n" digits "${digits}")
string(REGEX REPLACE "([0-9a-f][0-9a-f])" "0x\\1," bytes "${digits}")
file(WRITE "${OUTPUT}" "#include <string_view>
namespace gridsplit {
std::string_view ${SYMBOL}() {
    static const unsigned char bytes[] = {
${bytes}0};
    return {reinterpret_cast<const char*>(bytes), sizeof bytes - 1};
}
}
")
