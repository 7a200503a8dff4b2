module lsem

go 1.26.0
