/* Preloaded into an eNB when the tester uses the udp transport. It gives the eNB its SCTP sockets
 * from usrsctp, and carries the packets in UDP (RFC 6951) to the port in $TUNNEL_UDP_PORT. All
 * associations, S1 and X2, share one UDP port and lead to the address of the first.
 *
 * The descriptor that the eNB holds is an eventfd which counts the messages in the socket's inbox,
 * so that select() and epoll work on it. usrsctp opens no socket of its own, and is entered only
 * under `lock`.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>
#include <usrsctp.h>

#define NEXT(function) ((__typeof__(function) *)dlsym(RTLD_NEXT, #function))

enum { TICK_MS = 20, CONNECT_LIMIT_S = 3, DESCRIPTORS = 1024, REMEMBERED = 16 };

/* The kernel's interface. Its header clashes with usrsctp.h. */
enum { KERNEL_INITMSG = 2, KERNEL_STATUS = 14, KERNEL_NOTIFICATION = 0x8000 };
enum { KERNEL_ASSOC_CHANGE = 0x8001, KERNEL_SHUTDOWN_EVENT = 0x8005 };
struct kernel_info {
  uint16_t stream, sequence, flags;
  uint32_t ppid, context, lifetime, tsn, cumulative_tsn;
  int32_t association;
};
struct kernel_notice {
  uint16_t type, flags;
  uint32_t size;
  uint16_t state, error, streams_out, streams_in;
  int32_t association;
};
struct kernel_status {
  int32_t association, state;
  uint32_t window;
  uint16_t unacknowledged, pending, streams_in, streams_out;
};

struct message {
  struct message *next;
  struct kernel_info info;
  int flags;
  size_t size, taken;
  char bytes[];
};

struct endpoint {
  int handle;
  enum { DOWN, LISTENING, CONNECTING, UP } state;
  struct socket *sctp;
  uint16_t port; /* its own, in network order; 0 for any */
  int32_t association;
  struct sctp_initmsg offer;
  struct message *inbox;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t state_changed = PTHREAD_COND_INITIALIZER;
static struct endpoint *_Atomic endpoints[DESCRIPTORS];
static struct sockaddr_in tester;
static int udp = -1, associations;
static struct sctp_common_header *sent_headers; /* the latest of each association */

static struct endpoint *endpoint_of(int fd) {
  return fd >= 0 && fd < DESCRIPTORS ? endpoints[fd] : NULL;
}

static int failure(int number) {
  errno = number;
  return -1;
}

/* A kernel ends the associations of a process that dies. Here a child does, which outlives it. */
__attribute__((constructor)) static void abort_associations_at_death(void) {
  int alive[2];
  udp = NEXT(socket)(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  sent_headers = mmap(NULL, REMEMBERED * sizeof *sent_headers, PROT_READ | PROT_WRITE,
                      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (pipe2(alive, O_CLOEXEC) || fork()) return;
  NEXT(close)(alive[1]);
  while (read(alive[0], &(char){0}, 1) < 0) continue;
  for (int i = 0; i < REMEMBERED && sent_headers[i].verification_tag; i++) {
    struct {
      struct sctp_common_header header;
      uint8_t abort_chunk[4];
    } packet = {sent_headers[i], {6, 0, 0, 4}};
    packet.header.crc32c = 0;
    packet.header.crc32c = usrsctp_crc32c(&packet, sizeof packet);
    send(udp, &packet, sizeof packet, 0);
  }
  _exit(0);
}

static void remember(const struct sctp_common_header *header) {
  int i = 0;
  while (i < REMEMBERED - 1 && memcmp(&sent_headers[i], header, 2 * sizeof(uint16_t))) i++;
  memmove(sent_headers + 1, sent_headers, i * sizeof *header);
  sent_headers[0] = *header;
}

static int to_wire(void *path, void *packet, size_t size, uint8_t tos, uint8_t dont_fragment) {
  if (((struct sctp_common_header *)packet)->verification_tag) remember(packet);
  send(udp, packet, size, MSG_DONTWAIT); /* SCTP repeats what is lost */
  return 0;
}

static void post(struct endpoint *to, const void *bytes, size_t size, struct kernel_info info,
                 int flags) {
  struct message **end = &to->inbox;
  while (*end) end = &(*end)->next;
  if (!(*end = malloc(sizeof **end + size))) abort();
  **end = (struct message){.info = info, .flags = flags, .size = size};
  memcpy((*end)->bytes, bytes, size);
  eventfd_write(to->handle, 1);
}

static void notify(struct endpoint *to, uint16_t type, int32_t association) {
  struct kernel_notice notice = {.type = type, .size = sizeof notice, .association = association};
  post(to, &notice, sizeof notice, (struct kernel_info){0}, KERNEL_NOTIFICATION | MSG_EOR);
}

static struct endpoint *new_endpoint(void) {
  int handle = eventfd(0, EFD_SEMAPHORE | EFD_NONBLOCK | EFD_CLOEXEC);
  struct endpoint *endpoint = calloc(1, sizeof *endpoint);
  if (handle < 0 || handle >= DESCRIPTORS || !endpoint) abort();
  *endpoint = (struct endpoint){.handle = handle, .association = ++associations};
  return endpoints[handle] = endpoint;
}

static void configure(struct socket *sctp) {
  struct sctp_event changes = {.se_type = SCTP_ASSOC_CHANGE, .se_on = 1};
  usrsctp_set_non_blocking(sctp, 1);
  usrsctp_setsockopt(sctp, IPPROTO_SCTP, SCTP_EVENT, &changes, sizeof changes);
  usrsctp_setsockopt(sctp, IPPROTO_SCTP, SCTP_NODELAY, &(int){1}, sizeof(int));
  usrsctp_setsockopt(sctp, IPPROTO_SCTP, SCTP_RECVRCVINFO, &(int){1}, sizeof(int));
}

static bool open_socket(struct endpoint *endpoint) {
  struct sockaddr_conn here = {.sconn_family = AF_CONN, .sconn_addr = &udp};
  here.sconn_port = endpoint->port;
  if (endpoint->sctp) usrsctp_close(endpoint->sctp);
  endpoint->sctp = usrsctp_socket(AF_CONN, SOCK_STREAM, IPPROTO_SCTP, NULL, NULL, 0, NULL);
  if (!endpoint->sctp) return false;
  configure(endpoint->sctp);
  struct sctp_initmsg *offer = &endpoint->offer;
  usrsctp_setsockopt(endpoint->sctp, IPPROTO_SCTP, SCTP_INITMSG, offer, sizeof *offer);
  return !usrsctp_bind(endpoint->sctp, (struct sockaddr *)&here, sizeof here);
}

/* As on a one-to-many socket, the listener is told of each association, to peel it off. */
static void accept_associations(struct endpoint *listener) {
  for (struct socket *sctp; (sctp = usrsctp_accept(listener->sctp, NULL, NULL));) {
    struct endpoint *accepted = new_endpoint();
    configure(accepted->sctp = sctp);
    accepted->state = UP;
    notify(listener, KERNEL_ASSOC_CHANGE, accepted->association);
  }
}

/* srsENB connects again only after a shutdown event, so an abort is reported as one too. */
static void read_association(struct endpoint *endpoint) {
  static union {
    union sctp_notification notice;
    char bytes[1 << 16];
  } buffer;
  while (endpoint->state != DOWN) {
    struct sctp_rcvinfo info = {0};
    int flags = 0;
    ssize_t size = usrsctp_recvv(endpoint->sctp, &buffer, sizeof buffer, NULL, NULL, &info,
                                 &(socklen_t){sizeof info}, &(unsigned){0}, &flags);
    if (size < 0 && errno == EAGAIN) return;
    if (size > 0 && !(flags & MSG_NOTIFICATION)) {
      struct kernel_info told = {.stream = info.rcv_sid, .ppid = info.rcv_ppid};
      told.association = endpoint->association;
      post(endpoint, &buffer, size, told, flags & MSG_EOR);
    } else if (size > 0 && buffer.notice.sn_assoc_change.sac_state == SCTP_COMM_UP) {
      endpoint->state = UP;
    } else {
      if (endpoint->state == UP) notify(endpoint, KERNEL_SHUTDOWN_EVENT, endpoint->association);
      endpoint->state = DOWN;
    }
    pthread_cond_broadcast(&state_changed);
  }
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
    ssize_t size = recvfrom(udp, packet, sizeof packet, MSG_DONTWAIT, NULL, NULL);
    now = milliseconds();
    pthread_mutex_lock(&lock);
    if (size > 0) usrsctp_conninput(&udp, packet, size, 0);
    usrsctp_handle_timers(now - before);
    for (int fd = 0; fd < DESCRIPTORS; fd++) {
      struct endpoint *each = endpoints[fd];
      if (each) (each->state == LISTENING ? accept_associations : read_association)(each);
    }
    pthread_mutex_unlock(&lock);
  }
  return NULL;
}

static void start_usrsctp(void) {
  usrsctp_init_nothreads(0, to_wire, NULL);
  usrsctp_register_address(&udp);
  if (pthread_create(&(pthread_t){0}, NULL, pump, NULL)) abort();
}

static bool aim_tunnel(struct sockaddr_in peer) {
  if (tester.sin_family) return peer.sin_addr.s_addr == tester.sin_addr.s_addr;
  const char *port = getenv("TUNNEL_UDP_PORT");
  peer.sin_port = htons(port ? atoi(port) : 9899);
  if (NEXT(connect)(udp, (struct sockaddr *)&peer, sizeof peer)) return false;
  tester = peer;
  return true;
}

/* It waits for the handshake, on a non-blocking socket too. */
static int associate(struct endpoint *endpoint, const struct sockaddr_in *peer, bool notifying) {
  if (peer->sin_family != AF_INET || ntohl(peer->sin_addr.s_addr) >> 24 != IN_LOOPBACKNET)
    return failure(ENETUNREACH);
  struct sockaddr_conn there = {.sconn_family = AF_CONN, .sconn_addr = &udp};
  there.sconn_port = peer->sin_port;
  struct timespec limit = {.tv_sec = time(NULL) + CONNECT_LIMIT_S};
  pthread_mutex_lock(&lock);
  if (aim_tunnel(*peer) && open_socket(endpoint)) {
    endpoint->state = CONNECTING;
    usrsctp_connect(endpoint->sctp, (struct sockaddr *)&there, sizeof there);
  }
  while (endpoint->state == CONNECTING && !pthread_cond_timedwait(&state_changed, &lock, &limit))
    continue;
  bool connected = endpoint->state == UP;
  if (connected && notifying) notify(endpoint, KERNEL_ASSOC_CHANGE, endpoint->association);
  pthread_mutex_unlock(&lock);
  return connected ? 0 : failure(ECONNREFUSED);
}

int socket(int domain, int type, int protocol) {
  static pthread_once_t started = PTHREAD_ONCE_INIT;
  if (protocol != IPPROTO_SCTP) return NEXT(socket)(domain, type, protocol);
  pthread_once(&started, start_usrsctp);
  pthread_mutex_lock(&lock);
  int handle = new_endpoint()->handle;
  pthread_mutex_unlock(&lock);
  return handle;
}

int connect(int fd, __CONST_SOCKADDR_ARG address, socklen_t size) {
  if (!endpoint_of(fd)) return NEXT(connect)(fd, address, size);
  return associate(endpoint_of(fd), address.__sockaddr_in__, false);
}

int sctp_connectx(int fd, struct sockaddr_in *addresses, int count, int32_t *association) {
  if (!endpoint_of(fd)) return failure(EBADF);
  if (association) *association = endpoint_of(fd)->association;
  return associate(endpoint_of(fd), addresses, true);
}

int listen(int fd, int backlog) {
  struct endpoint *endpoint = endpoint_of(fd);
  if (!endpoint) return NEXT(listen)(fd, backlog);
  pthread_mutex_lock(&lock);
  bool listening = open_socket(endpoint) && !usrsctp_listen(endpoint->sctp, backlog);
  endpoint->state = listening ? LISTENING : DOWN;
  pthread_mutex_unlock(&lock);
  return listening ? 0 : failure(EADDRINUSE);
}

int sctp_peeloff(int fd, int32_t association) {
  int handle = DESCRIPTORS;
  pthread_mutex_lock(&lock);
  while (handle-- && !(endpoints[handle] && endpoints[handle]->association == association))
    continue;
  pthread_mutex_unlock(&lock);
  return handle < 0 ? failure(EINVAL) : handle;
}

int close(int fd) {
  struct endpoint *endpoint = endpoint_of(fd);
  if (endpoint) {
    pthread_mutex_lock(&lock);
    endpoints[fd] = NULL;
    if (endpoint->sctp) usrsctp_close(endpoint->sctp);
    for (struct message *first; (first = endpoint->inbox); free(first))
      endpoint->inbox = first->next;
    free(endpoint);
    pthread_mutex_unlock(&lock);
  }
  return NEXT(close)(fd);
}

int sctp_sendmsg(int fd, const void *bytes, size_t size, struct sockaddr *to, socklen_t to_size,
                 uint32_t ppid, uint32_t flags, uint16_t stream, uint32_t ttl, uint32_t context) {
  struct sctp_sndinfo how = {.snd_sid = stream, .snd_ppid = ppid};
  pthread_mutex_lock(&lock);
  struct endpoint *from = endpoint_of(fd);
  int sent = from && from->state == UP ? usrsctp_sendv(from->sctp, bytes, size, NULL, 0, &how,
                                                       sizeof how, SCTP_SENDV_SNDINFO, 0)
                                       : failure(EPIPE);
  pthread_mutex_unlock(&lock);
  return sent;
}

/* As with the kernel, a message that is longer than the buffer comes in pieces. */
int sctp_recvmsg(int fd, void *buffer, size_t room, struct sockaddr *from, socklen_t *from_size,
                 struct kernel_info *info, int *flags) {
  pthread_mutex_lock(&lock);
  struct endpoint *endpoint = endpoint_of(fd);
  struct message *first = endpoint ? endpoint->inbox : NULL;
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
      endpoint->inbox = first->next;
      free(first);
    }
  }
  pthread_mutex_unlock(&lock);
  return size ? (int)size : failure(EAGAIN);
}

int sctp_getpaddrs(int fd, int32_t association, struct sockaddr **addresses) {
  if (!(*addresses = malloc(sizeof tester))) return -1;
  memcpy(*addresses, &tester, sizeof tester);
  return 1;
}

/* Of a local address only the port means something in the tunnel, and of the options the streams. */
int sctp_bindx(int fd, const struct sockaddr_in *addresses, int count, int flags) {
  if (!endpoint_of(fd)) return failure(EBADF);
  endpoint_of(fd)->port = addresses->sin_port;
  return 0;
}

int bind(int fd, __CONST_SOCKADDR_ARG address, socklen_t size) {
  if (endpoint_of(fd)) return sctp_bindx(fd, address.__sockaddr_in__, 1, 0);
  return NEXT(bind)(fd, address, size);
}

int setsockopt(int fd, int level, int option, const void *value, socklen_t size) {
  struct endpoint *endpoint = endpoint_of(fd);
  if (!endpoint) return NEXT(setsockopt)(fd, level, option, value, size);
  if (level == IPPROTO_SCTP && option == KERNEL_INITMSG)
    memcpy(&endpoint->offer, value, 2 * sizeof(uint16_t));
  return 0;
}

int getsockopt(int fd, int level, int option, void *value, socklen_t *size) {
  struct endpoint *endpoint = endpoint_of(fd);
  if (!endpoint) return NEXT(getsockopt)(fd, level, option, value, size);
  if (level != IPPROTO_SCTP || option != KERNEL_STATUS || !endpoint->sctp) return 0;
  struct sctp_status status = {0};
  pthread_mutex_lock(&lock);
  usrsctp_getsockopt(endpoint->sctp, IPPROTO_SCTP, SCTP_STATUS, &status,
                     &(socklen_t){sizeof status});
  pthread_mutex_unlock(&lock);
  *(struct kernel_status *)value = (struct kernel_status){.association = endpoint->association,
                                                          .streams_in = status.sstat_instrms,
                                                          .streams_out = status.sstat_outstrms};
  return 0;
}
