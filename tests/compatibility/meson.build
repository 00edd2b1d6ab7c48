engine_tests += [ 'compatibility/1401', 'compatibility/1401_peers', 'compatibility/feature', 'compatibility/model20' ]
