package Rooms "Heated rooms, as a user might write them"
  model Room "Air, and optionally a wall with its own temperature"
    parameter Real C(unit = "J/K") = 1e7;
    parameter Real UA(unit = "W/K") = 200;
    parameter Real CWall(unit = "J/K") = 2e7;
    parameter Real GWall(unit = "W/K") = 0 "Between air and wall";
    parameter Real direction = 1 "The sign of the heat loss";
    parameter Real QSpike(unit = "W") = 0 "A gain during one hour";
    parameter Real tSpike(unit = "s") = 1728000;
    input Real TOut(unit = "K", start = 273.15);
    input Real QHeat(unit = "W", start = 0);
    output Real T(unit = "K", start = 293.15, fixed = true);
    output Real TWall(unit = "K", start = 293.15, fixed = true);
    output Real EHeat(unit = "J", start = 0, fixed = true, nominal = 1e6);
    output Real ELoss(unit = "J", start = 0, fixed = true, nominal = 1e6);
  protected
    Real gain = if time >= tSpike and time < tSpike + 3600 then QSpike else 0;
  equation
    C * der(T) = QHeat + gain - der(ELoss) - GWall * (T - TWall);
    CWall * der(TWall) = GWall * (T - TWall);
    der(EHeat) = QHeat;
    der(ELoss) = direction * UA * (T - TOut);
  end Room;

  model Timer "The heater's switch is inside, and shows only in the temperature"
    parameter Real UA(unit = "W/K") = 200;
    parameter Real tOn(unit = "s") = 21600;
    output Real T(unit = "K", start = 293.15, fixed = true);
  equation
    1e7 * der(T) = (if time >= tOn then 6000 else 0) - UA * (T - 273.15);
    annotation(experiment(StopTime = 2 * 86400, Interval = 900));
  end Timer;
end Rooms;
