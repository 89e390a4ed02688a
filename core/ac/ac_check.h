#pragma once

// Programs written against 0.1 include the AC check from here.
#include "core/security/ac_check.h"
