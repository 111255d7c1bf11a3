within LocalEnergy.Fluid.Media;
record PropyleneGlycol20 "Water with 20 % propylene glycol by mass at 60 degC, from CoolProp"
  extends Medium(cp=4061, rho=996, k=0.531);
end PropyleneGlycol20;
