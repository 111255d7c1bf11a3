within LocalEnergy.Conversion;
package WorkingFluids "Refrigerants by the Peng-Robinson equation of state; their constants are CoolProp's"
end WorkingFluids;
