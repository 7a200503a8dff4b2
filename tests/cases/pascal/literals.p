program
begin
  writeln(010); writeln(0xfF); writeln(0o17); writeln(0b101); writeln(0xFFFFFFFF); // a { in a line
  writeln(-2147483648); writeln(-2147483648 / -1); writeln(2147483647 + 1); (* a { in brackets *)
  writeln(-7 / 2); writeln(7 / -2); writeln(1 - -2 * 3 - 1); { a { nested } (* comment }
  if not 1 = 0 and 1 < 2 or 1 / 0 = 0 then writeln(1);
  if not not false and 1 / 0 = 0 then writeln(0) else writeln(1)
end.
