within LocalEnergy;
package Fluid "Liquid circuits with directed flow: pumps set the flows, and properties are constant"
end Fluid;
