// Secures a case and keeps the run where the window and the command line can open it.
#include <core/formats/case.h>
#include <core/formats/files.h>
#include <core/store/store.h>
#include <core/study/run.h>

#include <cmath>
#include <iostream>

int main(int count, char** arguments) {
    using namespace gridsplit;
    if (count != 3) {
        std::cerr << "usage: secure CASE STORE\n";
        return 2;
    }
    try {
        Request request{StudyKind::Dispatch};
        request.set(Role::Case, readFile(arguments[1]));
        request.dispatch.security = Security::Preventive;

        const Run run = runStudy(request);
        const RunId id = Store(arguments[2]).save(run);
        std::cout << "Run " << id << " costs " << std::lround(run.objective()) << " $/h\n";
        std::cout << findingsOf(run).verdict << '\n';
        return run.summary().status == Status::Solved ? 0 : 1;
    } catch (const InputError& error) {
        std::cerr << error.what() << '\n';
        return 2;
    }
}
