/* Preloaded into srsENB when the tester uses the udp transport. It gives srsENB its one SCTP
 * socket from usrsctp, and carries the packets in UDP (RFC 6951) to the port in $TUNNEL_UDP_PORT.
 *
 * The descriptor that srsENB holds is an eventfd which counts the messages in `inbox`, so that
 * select() works on it. usrsctp opens no socket of its own, and is entered only under `lock`.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <time.h>
#include <unistd.h>
#include <usrsctp.h>

#define NEXT(function) ((__typeof__(function) *)dlsym(RTLD_NEXT, #function))

enum { TICK_MS = 20, CONNECT_LIMIT_S = 3 };

/* The kernel's interface. Its header clashes with usrsctp.h. */
enum { KERNEL_NOTIFICATION = 0x8000, KERNEL_SHUTDOWN_EVENT = 0x8005 };
struct kernel_info {
  uint16_t stream, sequence, flags;
  uint32_t ppid;
};

struct message {
  struct message *next;
  struct kernel_info info;
  int flags;
  size_t size, taken;
  char bytes[];
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t state_changed = PTHREAD_COND_INITIALIZER;
static enum { DOWN, CONNECTING, UP } state;
static atomic_int handle = -1;
static int udp = -1;
static struct socket *sctp;
static struct message *inbox;

static bool is_handle(int fd) { return fd != -1 && fd == handle; }

static int failure(int number) {
  errno = number;
  return -1;
}

static void post(const void *bytes, size_t size, struct kernel_info info, int flags) {
  struct message **end = &inbox;
  while (*end) end = &(*end)->next;
  if (!(*end = malloc(sizeof **end + size))) abort();
  **end = (struct message){.info = info, .flags = flags, .size = size};
  memcpy((*end)->bytes, bytes, size);
  eventfd_write(handle, 1);
}

/* srsENB connects again only after a shutdown event, so an abort is reported as one too. */
static void association_ended(void) {
  static const uint16_t event[6] = {KERNEL_SHUTDOWN_EVENT};
  if (state == UP) post(event, sizeof event, (struct kernel_info){0}, KERNEL_NOTIFICATION);
  state = DOWN;
}

static int from_usrsctp(struct socket *source, union sctp_sockstore peer, void *bytes, size_t size,
                        struct sctp_rcvinfo info, int flags, void *context) {
  const union sctp_notification *notice = bytes;
  if (source != sctp) {
    /* the last words of an association that srsENB has closed */
  } else if (bytes && !(flags & MSG_NOTIFICATION)) {
    post(bytes, size, (struct kernel_info){.stream = info.rcv_sid, .ppid = info.rcv_ppid},
         flags & MSG_EOR);
  } else if (bytes && notice->sn_assoc_change.sac_state == SCTP_COMM_UP) {
    state = UP;
  } else {
    association_ended();
  }
  pthread_cond_broadcast(&state_changed);
  free(bytes);
  return 1;
}

static int to_wire(void *path, void *packet, size_t size, uint8_t tos, uint8_t dont_fragment) {
  send(udp, packet, size, MSG_DONTWAIT); /* SCTP repeats what is lost */
  return 0;
}

static uint64_t milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000ull + now.tv_nsec / 1000000;
}

static void *pump(void *unused) {
  static char packet[1 << 16];
  for (uint64_t before = milliseconds(), now;; before = now) {
    poll(&(struct pollfd){.fd = udp, .events = POLLIN}, 1, TICK_MS);
    ssize_t size = recv(udp, packet, sizeof packet, MSG_DONTWAIT);
    now = milliseconds();
    pthread_mutex_lock(&lock);
    if (size > 0) usrsctp_conninput(&udp, packet, size, 0);
    usrsctp_handle_timers(now - before);
    pthread_mutex_unlock(&lock);
  }
  return NULL;
}

static bool open_tunnel(struct sockaddr_in mme) {
  const char *port = getenv("TUNNEL_UDP_PORT");
  mme.sin_port = htons(port ? atoi(port) : 9899);
  int fd = NEXT(socket)(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  if (NEXT(connect)(fd, (struct sockaddr *)&mme, sizeof mme)) {
    NEXT(close)(fd);
    return false;
  }
  udp = fd;
  usrsctp_init_nothreads(0, to_wire, NULL);
  usrsctp_register_address(&udp);
  pthread_t thread;
  return pthread_create(&thread, NULL, pump, NULL) == 0;
}

static bool associate(uint16_t port) {
  struct sctp_event changes = {.se_type = SCTP_ASSOC_CHANGE, .se_on = 1};
  struct sockaddr_conn here = {.sconn_family = AF_CONN, .sconn_addr = &udp}, there = here;
  there.sconn_port = port;
  sctp = usrsctp_socket(AF_CONN, SOCK_STREAM, IPPROTO_SCTP, from_usrsctp, NULL, 0, NULL);
  if (!sctp) return false;
  usrsctp_set_non_blocking(sctp, 1);
  usrsctp_setsockopt(sctp, IPPROTO_SCTP, SCTP_EVENT, &changes, sizeof changes);
  usrsctp_setsockopt(sctp, IPPROTO_SCTP, SCTP_NODELAY, &(int){1}, sizeof(int));
  usrsctp_bind(sctp, (struct sockaddr *)&here, sizeof here);
  state = CONNECTING;
  usrsctp_connect(sctp, (struct sockaddr *)&there, sizeof there);
  struct timespec limit = {.tv_sec = time(NULL) + CONNECT_LIMIT_S};
  while (state == CONNECTING && !pthread_cond_timedwait(&state_changed, &lock, &limit)) continue;
  return state == UP;
}

int socket(int domain, int type, int protocol) {
  if (protocol != IPPROTO_SCTP) return NEXT(socket)(domain, type, protocol);
  if (handle != -1) return failure(EMFILE);
  return handle = eventfd(0, EFD_SEMAPHORE | EFD_NONBLOCK | EFD_CLOEXEC);
}

int connect(int fd, __CONST_SOCKADDR_ARG address, socklen_t size) {
  if (!is_handle(fd)) return NEXT(connect)(fd, address, size);
  struct sockaddr_in mme = *address.__sockaddr_in__;
  if (mme.sin_family != AF_INET || ntohl(mme.sin_addr.s_addr) >> 24 != IN_LOOPBACKNET)
    return failure(ENETUNREACH);
  pthread_mutex_lock(&lock);
  bool connected = (udp != -1 || open_tunnel(mme)) && associate(mme.sin_port);
  pthread_mutex_unlock(&lock);
  return connected ? 0 : failure(ECONNREFUSED);
}

int close(int fd) {
  if (is_handle(fd)) {
    pthread_mutex_lock(&lock);
    struct socket *old = sctp;
    sctp = NULL;
    state = DOWN;
    handle = -1;
    if (old) usrsctp_close(old);
    for (struct message *first; (first = inbox); free(first)) inbox = first->next;
    pthread_mutex_unlock(&lock);
  }
  return NEXT(close)(fd);
}

int sctp_sendmsg(int fd, const void *bytes, size_t size, struct sockaddr *to, socklen_t to_size,
                 uint32_t ppid, uint32_t flags, uint16_t stream, uint32_t ttl, uint32_t context) {
  struct sctp_sndinfo how = {.snd_sid = stream, .snd_ppid = ppid};
  pthread_mutex_lock(&lock);
  int sent = is_handle(fd) && state == UP
                 ? usrsctp_sendv(sctp, bytes, size, NULL, 0, &how, sizeof how, SCTP_SENDV_SNDINFO, 0)
                 : failure(EPIPE);
  pthread_mutex_unlock(&lock);
  return sent;
}

/* As with the kernel, a message that is longer than the buffer comes in pieces. */
int sctp_recvmsg(int fd, void *buffer, size_t room, struct sockaddr *from, socklen_t *from_size,
                 struct kernel_info *info, int *flags) {
  pthread_mutex_lock(&lock);
  struct message *first = is_handle(fd) ? inbox : NULL;
  size_t size = 0;
  if (first) {
    size_t left = first->size - first->taken;
    size = left < room ? left : room;
    memcpy(buffer, first->bytes + first->taken, size);
    first->taken += size;
    *info = first->info;
    *flags = size == left ? first->flags : first->flags & ~MSG_EOR;
    if (size == left) {
      eventfd_read(fd, &(eventfd_t){0});
      inbox = first->next;
      free(first);
    }
  }
  pthread_mutex_unlock(&lock);
  return size ? (int)size : failure(EAGAIN);
}

/* srsENB's local address and its SCTP options mean nothing in the tunnel. */
int bind(int fd, __CONST_SOCKADDR_ARG address, socklen_t size) {
  if (is_handle(fd)) return 0;
  return NEXT(bind)(fd, address, size);
}

int setsockopt(int fd, int level, int option, const void *value, socklen_t size) {
  if (is_handle(fd)) return 0;
  return NEXT(setsockopt)(fd, level, option, value, size);
}

int getsockopt(int fd, int level, int option, void *value, socklen_t *size) {
  if (is_handle(fd)) return 0;
  return NEXT(getsockopt)(fd, level, option, value, size);
}
