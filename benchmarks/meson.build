executable('bench_sessions', 'bench_sessions.c', dependencies: engine)
