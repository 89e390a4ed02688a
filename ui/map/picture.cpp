#include "ui/map/picture.h"

#include <QBuffer>
#include <QImage>
#include <QRegularExpression>
#include <QSvgGenerator>

#include "core/formats/files.h"

namespace gridsplit {
namespace {

QByteArray pngOf(QSize size, const Drawing& drawing) {
    constexpr int kSharpness = 2;
    QImage image(size * kSharpness, QImage::Format_RGB32);
    image.setDevicePixelRatio(kSharpness);
    QPainter painter(&image);
    drawing(painter);
    painter.end();
    QBuffer buffer;
    if (!image.save(&buffer, "PNG")) {
        throw std::runtime_error("the picture could not be made");
    }
    return buffer.data();
}

}  // namespace

QByteArray svgOf(QSize size, const QString& title, const Drawing& drawing) {
    QBuffer buffer;
    QSvgGenerator generator;
    generator.setOutputDevice(&buffer);
    generator.setResolution(96);
    generator.setSize(size);
    generator.setViewBox(QRect({}, size));
    generator.setTitle(QStringLiteral("TITLE"));
    generator.setDescription({});
    QPainter painter(&generator);
    drawing(painter);
    painter.end();

    QString svg = QString::fromUtf8(buffer.data());
    // Qt opens a group at each change of pen, and names a font that the reader may not have.
    svg.remove(QRegularExpression(QStringLiteral(R"(<g [^>]*>\s*</g>\s*)")));
    svg.replace(QRegularExpression(QStringLiteral(R"re(font-family="([^"]*)")re")),
                QStringLiteral(R"(font-family="\1, DejaVu Sans, Verdana, sans-serif")"));
    // Some versions of Qt escape the title and some do not.
    svg.replace(QStringLiteral("<title>TITLE"), QStringLiteral("<title>") + title.toHtmlEscaped());
    return svg.toUtf8();
}

void writePicture(const QString& path, QSize size, const QString& title, const Drawing& drawing) {
    const std::string name = path.toStdString();
    const std::string ending = fileExtension(name);
    if (ending != ".png" && ending != ".svg") {
        throw InputError(name, 0, "the name of a picture must end in .png or .svg");
    }
    const QByteArray bytes = ending == ".svg" ? svgOf(size, title, drawing) : pngOf(size, drawing);
    writeFile(name, {bytes.constData(), static_cast<std::size_t>(bytes.size())});
}

}  // namespace gridsplit
