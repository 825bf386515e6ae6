package org.example.greeter;

import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;

public final class Greeter {
    public static void main(String[] args) throws ParseException {
        Options options = new Options().addOption("n", "name", true, "whom to greet");
        String name = new DefaultParser().parse(options, args).getOptionValue("name", "world");
        System.out.println("Hello, " + name + "!");
    }
}
