#pragma once

namespace gridsplit {

/// Marks an error that is the machine's and not the input's, such as a full disk.
class SystemFault {
public:
    virtual ~SystemFault() = default;
};

/// Such a fault from a function whose callers catch `Error`.
template <class Error>
class SystemFaultAs : public Error, public SystemFault {
public:
    using Error::Error;
};

}  // namespace gridsplit
