from thompson.engines.pattern cimport Pattern
