/* Preloaded into srsENB and srsUE, to fit them to a bench with no radio and no network.
 * Nothing here touches a protocol.
 */
#define _GNU_SOURCE
#undef _FORTIFY_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/if_tun.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* Measuring FFT plans takes many seconds at each start. Estimated plans are fast enough. */
__attribute__((constructor)) static void estimate_fft_plans(void) {
  void (*limit_planning)(double) = dlsym(RTLD_DEFAULT, "fftwf_set_timelimit");
  if (limit_planning) limit_planning(0);
}

/* Locking would fill every buffer that srsRAN reserves and never uses. */
int mlockall(int flags) { return 0; }

/* The ZeroMQ radio sleeps for the length of each block of samples on top of the time that it
 * works, so srsRAN's timers would always run slow. The mixer keeps time instead.
 */
int usleep(useconds_t microseconds) {
  static __thread void *radio;
  void *caller = __builtin_return_address(0);
  Dl_info place;
  if (caller != radio && dladdr(caller, &place) && strstr(place.dli_fname, "srsran_rf_zmq"))
    radio = caller;
  if (caller == radio) return 0;
  return nanosleep(&(struct timespec){microseconds / 1000000, microseconds % 1000000 * 1000}, NULL);
}

/* Each protocol stack looks for work every 100 microseconds. Twice a subframe is enough. */
int nanosleep(const struct timespec *length, struct timespec *left) {
  static const struct timespec longer = {0, 500000};
  if (length->tv_sec == 0 && length->tv_nsec == 100000) length = &longer;
  int error = clock_nanosleep(CLOCK_MONOTONIC, 0, length, left);
  if (error) errno = error;
  return error ? -1 : 0;
}

/* srsUE's TUN device is the socket in $BENCH_TUN_FD. So it needs no privileges, adds no interface
 * or route to the host, and has uplink data only when the lab gives it some.
 */
int open(const char *path, int flags, ...) {
  const char *tun = getenv("BENCH_TUN_FD");
  if (tun && !strcmp(path, "/dev/net/tun")) return dup(atoi(tun));
  va_list rest;
  va_start(rest, flags);
  mode_t mode = flags & (O_CREAT | O_TMPFILE) ? va_arg(rest, mode_t) : 0;
  va_end(rest);
  return openat(AT_FDCWD, path, flags, mode);
}

int ioctl(int fd, unsigned long request, ...) {
  switch (request) {
    case TUNSETIFF:
    case SIOCGIFFLAGS:
    case SIOCSIFFLAGS:
    case SIOCSIFADDR:
    case SIOCSIFNETMASK:
      if (getenv("BENCH_TUN_FD")) return 0;
  }
  va_list rest;
  va_start(rest, request);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  return syscall(SYS_ioctl, fd, request, argument);
}
