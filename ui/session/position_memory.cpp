#include "ui/session/position_memory.h"

#include <QCryptographicHash>
#include <QDataStream>
#include <QDir>
#include <QSaveFile>
#include <algorithm>

namespace gridsplit::ui {

PositionMemory::PositionMemory(const QString& folder, const Network& network, const InputFile* coordinates)
    : buses_(network.buses.size()) {
    std::string identity = coordinates != nullptr ? coordinates->bytes : std::string();
    for (const Bus& bus : network.buses) {
        identity += std::to_string(bus.number) + ' ';
    }
    for (const Branch& branch : network.branches) {
        identity += std::to_string(branch.from) + '-' + std::to_string(branch.to) + ' ';
    }
    const QByteArray digest = QCryptographicHash::hash(QByteArray::fromStdString(identity), QCryptographicHash::Sha256);
    path_ = QDir(folder).filePath(QString::fromLatin1(digest.toHex().left(32)) + QStringLiteral(".xy"));
}

std::vector<Position> PositionMemory::recall() const {
    QFile file(path_);
    if (!file.open(QIODevice::ReadOnly)) {
        return {};
    }
    QDataStream stream(&file);
    std::vector<Position> positions(buses_);
    for (Position& position : positions) {
        stream >> position.x >> position.y;
    }
    const bool whole = stream.status() == QDataStream::Ok && stream.atEnd();
    return whole && std::ranges::all_of(positions, &Position::isKnown) ? positions : std::vector<Position>();
}

bool PositionMemory::keep(const std::vector<Position>& positions) const {
    QSaveFile file(path_);
    if (!QDir().mkpath(QFileInfo(path_).path()) || !file.open(QIODevice::WriteOnly)) {
        return false;
    }
    QDataStream stream(&file);
    for (const Position& position : positions) {
        stream << position.x << position.y;
    }
    return file.commit();
}

void PositionMemory::forget() const {
    QFile::remove(path_);
}

}  // namespace gridsplit::ui
