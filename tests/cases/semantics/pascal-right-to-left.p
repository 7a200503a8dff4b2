program begin writeln(readln() - readln()) end.
