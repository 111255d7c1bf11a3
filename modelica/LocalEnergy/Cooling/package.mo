within LocalEnergy;
package Cooling "Components of a chilled-water network"
end Cooling;
