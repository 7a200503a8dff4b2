program
begin while true do writeln(readln()) end.
