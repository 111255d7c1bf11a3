within LocalEnergy.Fluid;
package Media "Liquids with constant properties"
end Media;
