{ Offsets and immediates past 16 bits, and numbers at the ends of 32. }
program
var a : array of integer; n, least : integer;
begin
  n := readln(); least := readln();
  a := new array of integer [17000];
  a[8190] := n; a[8191] := n + 32768; a[10000] := n - 32769; a[16382] := n * 65536;
  writeln(a[8189 + n]); writeln(a[8190 + n]); writeln(a[9999 + n]); writeln(a[16381 + n]); writeln(a[10000]);
  if n <= 2147483647 then writeln(010);
  if least > 2147483647 then writeln(0);
  if least - 1 >= 2147483647 then writeln(least - 1);
  if least <= 5 then writeln(least / -1);
  writeln(least / (0 - n))
end.
