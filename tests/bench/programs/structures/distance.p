{ The edit distance of two words, in a table of rows. }
program
var n, seed : integer;
function word () : array of integer;
var i : integer;
begin
  word := new array of integer [n];
  while i < n do begin
    seed := seed * 75 + 74; seed := seed - seed / 65537 * 65537;
    word[i] := seed - seed / 4 * 4; i := i + 1
  end
end;
function least (a, b : integer) : integer;
begin if a < b then least := a else least := b end;
function distance (u, v : array of integer) : integer;
var i, j : integer; d : array of array of integer;
begin
  d := new array of array of integer [n + 1];
  while i <= n do begin d[i] := new array of integer [n + 1]; d[i][0] := i; d[0][i] := i; i := i + 1 end;
  i := 1;
  while i <= n do begin
    j := 1;
    while j <= n do begin
      if u[i - 1] = v[j - 1] then d[i][j] := d[i - 1][j - 1]
      else d[i][j] := 1 + least(d[i - 1][j - 1], least(d[i - 1][j], d[i][j - 1]));
      j := j + 1
    end;
    i := i + 1
  end;
  distance := d[n][n]
end;
begin n := readln(); seed := 1; writeln(distance(word(), word())) end.
