pick cherry
(exit 2)
