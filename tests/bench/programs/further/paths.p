{ Nested arrays: the shortest paths between all pairs of nodes, by Floyd and Warshall. }
program
var n, i, j, k, d, total : integer;
    distance : array of array of integer;
begin
  n := readln();
  distance := new array of array of integer [n];
  i := 0;
  while i < n do begin
    distance[i] := new array of integer [n];
    j := 0;
    while j < n do begin
      d := i * i * 7 + j * 131 + i * j * 17;
      distance[i][j] := 1 + d - d / 997 * 997;
      j := j + 1
    end;
    i := i + 1
  end;
  k := 0;
  while k < n do begin
    i := 0;
    while i < n do begin
      j := 0;
      while j < n do begin
        d := distance[i][k] + distance[k][j];
        if d < distance[i][j] then distance[i][j] := d;
        j := j + 1
      end;
      i := i + 1
    end;
    k := k + 1
  end;
  i := 0;
  while i < n do begin total := total + distance[i][n - 1 - i]; i := i + 1 end;
  writeln(total)
end.
