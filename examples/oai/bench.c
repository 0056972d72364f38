/* Preloaded into OpenAirInterface's eNB and UE, to fit them to a bench with no radio and no
 * network. Nothing here touches a protocol.
 */
#include "../common/spare_host.h"

#include <arpa/inet.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <time.h>

#define NEXT(function) ((__typeof__(function) *)dlsym(RTLD_NEXT, #function))

enum { SAMPLE_RATE = 7680000, SAMPLE_BYTES = 4, SHORT_PAUSE_US = 30000 };
static const double MOST_CATCHING_UP_S = 0.05, TOLERATED_LAG_S = 1, CELL_SEARCH_S = 1;

/* The lab reads what they print, and an assertion must not take the last lines with it. */
__attribute__((constructor)) static void print_by_line(void) { setlinebuf(stdout); }

/* Real-time threads that spin would lock everything else out of a small machine. */
int pthread_attr_setinheritsched(pthread_attr_t *attributes, int inherit) { return 0; }
int pthread_setschedparam(pthread_t thread, int policy, const struct sched_param *how) { return 0; }
int pthread_setaffinity_np(pthread_t thread, size_t size, const cpu_set_t *cores) { return 0; }

/* They listen on fixed ports of every address. The lab's own keeps them private, and labs apart. */
int bind(int fd, __CONST_SOCKADDR_ARG address, socklen_t size) {
  struct sockaddr_storage place = {0};
  struct sockaddr_in *ipv4 = (struct sockaddr_in *)&place;
  struct sockaddr_in6 *ipv6 = (struct sockaddr_in6 *)&place;
  in_addr_t own = inet_addr(getenv("BENCH_ADDRESS"));
  memcpy(&place, address.__sockaddr__, size);
  if (place.ss_family == AF_INET && ipv4->sin_addr.s_addr == INADDR_ANY) ipv4->sin_addr.s_addr = own;
  if (place.ss_family == AF_INET6 && IN6_IS_ADDR_UNSPECIFIED(&ipv6->sin6_addr))
    memcpy(&ipv6->sin6_addr, (uint32_t[]){0, 0, htonl(0xffff), own}, sizeof ipv6->sin6_addr);
  return NEXT(bind)(fd, (struct sockaddr *)&place, size);
}

/* Starting takes four seconds, nearly all in pauses of the main thread and the RF simulator. */
unsigned sleep(unsigned seconds) {
  Dl_info place;
  int in_radio = dladdr(__builtin_return_address(0), &place) && strstr(place.dli_fname, "rfsim");
  return usleep(in_radio || gettid() == getpid() ? SHORT_PAUSE_US : seconds * 1000000);
}

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *end, struct timespec *left) {
  if (flags == TIMER_ABSTIME && gettid() == getpid()) return usleep(SHORT_PAUSE_US);
  return NEXT(clock_nanosleep)(clock, flags, end, left);
}

/* The RF simulator runs as fast as it can, and all timers with it. Only it calls recv(), for the
 * other side's samples: holding these back keeps real time.
 */
ssize_t recv(int fd, void *bytes, size_t room, int flags) {
  static __thread double due, carried, behind;
  struct timespec clock;
  ssize_t size = syscall(SYS_recvfrom, fd, bytes, room, flags, NULL, NULL);
  if (size <= 0) return size;
  clock_gettime(CLOCK_MONOTONIC, &clock);
  double now = clock.tv_sec + clock.tv_nsec / 1e9, length = (double)size / SAMPLE_BYTES / SAMPLE_RATE;
  double lost = due < now - MOST_CATCHING_UP_S ? now - MOST_CATCHING_UP_S - due : 0;
  due += lost + length;
  carried += length;
  /* Down to half speed every answer is still in time, and the cell search may take what it needs. */
  behind = carried > CELL_SEARCH_S && behind + lost > length ? behind + lost - length : 0;
  if (behind > TOLERATED_LAG_S) puts("bench: the radio has fallen behind"), behind = 0;
  if (due > now + 0.005) usleep((due - now) * 1e6);
  return size;
}
