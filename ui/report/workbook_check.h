#pragma once

#include <QByteArray>

namespace gridsplit::report {

/// Whether the bytes are a zip archive whose every part is well-formed XML. libxlsxwriter assembles each part in a
/// temporary file without checking its writes, so on a full disk it reports success for a workbook that is cut short.
bool isWholeWorkbook(const QByteArray& bytes);

}  // namespace gridsplit::report
