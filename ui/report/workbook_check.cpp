#include "ui/report/workbook_check.h"

#include <zip.h>

#include <QIODevice>
#include <QXmlStreamReader>
#include <memory>

namespace gridsplit::report {
namespace {

/// One part, unpacked as it is read.
class Part : public QIODevice {
public:
    Part(zip_t* archive, zip_uint64_t index) : file_(zip_fopen_index(archive, index, 0), zip_fclose) {
        QIODevice::open(ReadOnly);
    }

    bool isSequential() const override { return true; }

protected:
    qint64 readData(char* data, qint64 most) override { return file_ ? zip_fread(file_.get(), data, most) : -1; }
    qint64 writeData(const char* /*data*/, qint64 /*size*/) override { return -1; }

private:
    std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_;
};

bool isWellFormed(Part& part) {
    QXmlStreamReader reader(&part);
    while (!reader.atEnd()) {
        reader.readNext();
    }
    return !reader.hasError();
}

}  // namespace

bool isWholeWorkbook(const QByteArray& bytes) {
    zip_source_t* source = zip_source_buffer_create(bytes.constData(), bytes.size(), 0, nullptr);
    const std::unique_ptr<zip_t, void (*)(zip_t*)> archive(zip_open_from_source(source, ZIP_RDONLY, nullptr),
                                                           zip_discard);
    if (!archive) {
        zip_source_free(source);
        return false;
    }
    const zip_int64_t parts = zip_get_num_entries(archive.get(), 0);
    for (zip_int64_t index = 0; index < parts; ++index) {
        if (Part part(archive.get(), index); !isWellFormed(part)) {
            return false;
        }
    }
    return parts > 0;
}

}  // namespace gridsplit::report
