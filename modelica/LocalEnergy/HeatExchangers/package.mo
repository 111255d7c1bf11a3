within LocalEnergy;
package HeatExchangers "Heat exchangers between two liquids"
end HeatExchangers;
