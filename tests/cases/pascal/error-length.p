program
var a : array of boolean;
begin a := new array of boolean [-1] end.
