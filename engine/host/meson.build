engine_sources += files(
  'helper.c',
  'pacing.c',
  'recording.c',
  'runner.c',
  'session.c',
  'session_files.c',
  'session_trust.c',
  'timeline.c',
  'workstation.c',
  'compatibility.c',
  'socket_address.c',
  'sockets.c',
  'stepping.c',
)

# Built in data/, once the starter system has been assembled.
starter_sources = files('starter.c')
