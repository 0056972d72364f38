/* Preloaded into srsENB and srsUE, to fit them to a bench with no radio and no network.
 * Nothing here touches a protocol.
 */
#include "../common/spare_host.h"

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

/* Measuring FFT plans takes many seconds at each start. Estimated plans are fast enough. */
__attribute__((constructor)) static void estimate_fft_plans(void) {
  void (*limit_planning)(double) = dlsym(RTLD_DEFAULT, "fftwf_set_timelimit");
  if (limit_planning) limit_planning(0);
}

/* Every thread keeps the scheduling that the lab gave the program. With srsRAN's own priorities on
 * one core, a thread that spins would hold up the lower one for which it waits, for ever.
 */
int pthread_attr_setinheritsched(pthread_attr_t *attributes, int inherit) { return 0; }

/* The ZeroMQ radio's samples go through the stream socket in $BENCH_RADIO_FD. ZeroMQ's requests and
 * threads would cost more processor time than the signal processing does.
 */
enum { REQUEST_SIZE = 1 };

static int radio_socket(void) {
  static int fd;
  return fd ? fd : (fd = atoi(getenv("BENCH_RADIO_FD")));
}

int zmq_bind(void *socket, const char *address) { return 0; }

int zmq_connect(void *socket, const char *address) {
  struct timeval patience = {0, 100000}; /* then the radio looks whether it is to stop */
  return setsockopt(radio_socket(), SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
}

int zmq_recv(void *socket, void *samples, size_t room, int flags) {
  if (room == REQUEST_SIZE) return REQUEST_SIZE;
  ssize_t size = recv(radio_socket(), samples, room, 0);
  if (size == 0) _exit(1); /* the mixer is gone */
  if (size < 0 && errno == EINTR) errno = EAGAIN;
  return size;
}

int zmq_send(void *socket, const char *samples, size_t size, int flags) {
  for (size_t done = 0; done < size && size != REQUEST_SIZE;) {
    ssize_t sent = send(radio_socket(), samples + done, size - done, MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return -1;
    if (sent > 0) done += sent;
  }
  return size;
}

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
