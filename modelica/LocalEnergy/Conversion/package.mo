within LocalEnergy;
package Conversion "Machines that turn fuel, heat or direct current into something else"
end Conversion;
