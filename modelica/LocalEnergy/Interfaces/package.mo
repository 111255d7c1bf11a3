within LocalEnergy;
package Interfaces "Connectors"
end Interfaces;
