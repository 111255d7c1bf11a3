within LocalEnergy;
package HeatPumps "Electric heat pumps between two liquid circuits"
end HeatPumps;
