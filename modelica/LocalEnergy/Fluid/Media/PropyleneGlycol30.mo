within LocalEnergy.Fluid.Media;
record PropyleneGlycol30 "Water with 30 % propylene glycol by mass at 27 degC, from CoolProp"
  extends Medium(cp=3875, rho=1020, k=0.450);
end PropyleneGlycol30;
