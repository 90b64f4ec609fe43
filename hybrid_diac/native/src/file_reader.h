// Copies small pieces out of the model's largest tables without touching their mapped pages.
//
// Those tables are read at random, so a few thousand words would make every page of them
// resident. A read costs about a microsecond, and only a word's first use needs any.
#pragma once

#include <cstring>

#ifndef _WIN32
#include <fcntl.h>
#include <unistd.h>
#endif

#include "arrays.h"

namespace hybrid_diac {

class FileReader {
 public:
  // `mapping` is the whole of the open file. With a `descriptor` of -1, memory is read as usual.
  FileReader([[maybe_unused]] int descriptor, Bytes mapping) : mapping_(mapping) {
#ifndef _WIN32
    if (descriptor >= 0) descriptor_ = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
#endif
  }

  FileReader(const FileReader&) = delete;
  FileReader& operator=(const FileReader&) = delete;

  ~FileReader() {
#ifndef _WIN32
    if (descriptor_ >= 0) close(descriptor_);
#endif
  }

  bool is_open() const { return descriptor_ >= 0; }

  void copy(const void* from, size_t size, void* to) const {
#ifndef _WIN32
    const uintptr_t offset = uintptr_t(from) - uintptr_t(mapping_.begin());
    if (is_open() && offset < mapping_.size() &&
        pread(descriptor_, to, size, off_t(offset)) == ssize_t(size))
      return;
#endif
    if (size) std::memcpy(to, from, size);
  }

 private:
  Bytes mapping_;
  int descriptor_ = -1;
};

}  // namespace hybrid_diac
