from thompson.api.pattern cimport Pattern
