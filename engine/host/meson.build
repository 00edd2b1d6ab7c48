engine_sources += files(
  'socket_address.c',
  'sockets.c',
)
