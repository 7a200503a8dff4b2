{ The two routines become one cycle with two ways in, and a loop inside it. }
program
procedure up (n, step : integer);
begin
  if n < 100000 then up(n + step * 70000, step)
  else if (step < 4) and (n < 300000) then down(n + 100001, step)
  else writeln(n)
end;
procedure down (n, step : integer);
begin
  if n > 250000 then down(n - step * 90000, step) else up(n + 3, step + 1)
end;
procedure start (k : integer);
begin if k > 1 then up(k, k) else down(k, k) end;
begin start(readln()); start(readln()) end.
