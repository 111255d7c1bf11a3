within LocalEnergy.HeatExchangers;
package Examples "The heat exchanger at work"
  extends Icons.ExamplesPackage;
end Examples;
