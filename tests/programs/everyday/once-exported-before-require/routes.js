require("./app").boot("routes");
