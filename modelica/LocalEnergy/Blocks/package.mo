within LocalEnergy;
package Blocks "Meters, local control and test signals"
end Blocks;
