within OsloIHCS;
package Components "The plant's substations, circuits and local control"
end Components;
