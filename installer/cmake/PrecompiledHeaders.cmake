# Most of a source's compile time would go into parsing the same standard and Qt headers, so each set is parsed once.
# None of the project's own headers is among them, and clang-tidy runs without them, which catches a missing include.
set(standard_headers
    <algorithm> <array> <chrono> <cmath> <complex> <cstdint> <functional> <map> <memory> <numeric> <optional> <set>
    <span> <stdexcept> <stop_token> <string> <string_view> <unordered_map> <utility> <variant> <vector>
    <fmt/core.h> <nlohmann/json_fwd.hpp>)
set(qt_core_headers
    <QAbstractItemModel> <QCoreApplication> <QDateTime> <QDir> <QElapsedTimer> <QObject> <QRegularExpression> <QString>
    <QTimer> <QVariant>)

function(gridsplit_header_set name)
    cmake_parse_arguments(PARSE_ARGV 1 set "" "" "HEADERS;LIBRARIES")
    set(source "${PROJECT_BINARY_DIR}/${name}_headers.cpp")
    file(CONFIGURE OUTPUT "${source}" CONTENT "")
    add_library(${name}_headers OBJECT "${source}")
    target_link_libraries(${name}_headers PRIVATE fmt::fmt nlohmann_json::nlohmann_json ${set_LIBRARIES})
    target_precompile_headers(${name}_headers PRIVATE ${standard_headers} ${set_HEADERS})
    set_target_properties(${name}_headers PROPERTIES EXCLUDE_FROM_ALL ON)
endfunction()

# Qt would define the checkout's own paths for QFINDTESTDATA, and no test would be found in the compiler cache.
set_target_properties(Qt6::Test PROPERTIES INTERFACE_COMPILE_DEFINITIONS QT_TESTLIB_LIB)

gridsplit_header_set(core)
gridsplit_header_set(test HEADERS ${qt_core_headers} <QTest> LIBRARIES Qt6::Test)
set(qt_gui_headers <QAction> <QFontMetricsF> <QGuiApplication> <QMouseEvent> <QPainter> <QPainterPath> <QPalette>)
gridsplit_header_set(gui HEADERS ${qt_core_headers} ${qt_gui_headers} LIBRARIES Qt6::Gui)
gridsplit_header_set(widgets HEADERS ${qt_core_headers} ${qt_gui_headers} <QBoxLayout> <QCheckBox> <QComboBox> <QDialog>
    <QFormLayout> <QLabel> <QLineEdit> <QMenu> <QPushButton> <QSplitter> <QTableView> <QToolButton> <list> <mutex> <thread>
    LIBRARIES Qt6::Widgets)

# gridsplit_precompiled(target core|test|gui|widgets)
function(gridsplit_precompiled target set)
    target_precompile_headers(${target} REUSE_FROM ${set}_headers)
    target_link_libraries(${target} PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
endfunction()
