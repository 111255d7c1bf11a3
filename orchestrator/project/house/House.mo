package House "A heated room"
  model Room "One heat capacity that loses heat to the outside"
    parameter Real C(unit = "J/K", min = 1) = 1e7 "Heat capacity";
    parameter Real UA(unit = "W/K", min = 0) = 200 "Heat loss coefficient";
    parameter Real T_start(unit = "K") = 293.15 "Temperature at the start";
    input Real TOut(unit = "K", start = 273.15) "Outdoor temperature";
    input Real QHeat(unit = "W", min = 0, max = 8000, start = 0) "Heating power";
    output Real T(unit = "K", start = T_start, fixed = true) "Room temperature";
  equation
    C * der(T) = QHeat - UA * (T - TOut);
  end Room;
end House;
