/* For a library that is preloaded into a lab's programs, so that they leave the host as it is.
 * Include it first.
 */
#define _GNU_SOURCE
#undef _FORTIFY_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <linux/if_tun.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Locking would fill every buffer that a program reserves and never uses. */
int mlockall(int flags) { return 0; }

/* Their shell commands change routes, kernel settings and the processor's clock. */
int system(const char *command) { return 0; }

/* The UE's TUN device is the socket in $BENCH_TUN_FD. So it needs no privileges, adds no interface
 * or route to the host, and has uplink data only when the lab gives it some.
 */
int open(const char *path, int flags, ...) {
  const char *tun = getenv("BENCH_TUN_FD");
  if (tun && !strcmp(path, "/dev/net/tun")) return dup(atoi(tun));
  if (!strcmp(path, "/dev/cpu_dma_latency")) return errno = EACCES, -1;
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
    case SIOCSIFBRDADDR:
    case SIOCADDRT:
      if (getenv("BENCH_TUN_FD")) return 0;
  }
  va_list rest;
  va_start(rest, request);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  return syscall(SYS_ioctl, fd, request, argument);
}
