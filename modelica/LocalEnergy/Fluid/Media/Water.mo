within LocalEnergy.Fluid.Media;
record Water "Water: cp is within 0.7 % from 5 to 95 degC, the rest is CoolProp's at 50 degC"
  extends Medium(cp=4184, rho=988, k=0.641);
end Water;
