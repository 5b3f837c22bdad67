using System.Globalization;
using ProbitFunctional.Cli;
using ProbitFunctional.Cli.Streams;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
JitWarmUp.Start(args);
using var interrupts = new Interrupts();
return (int)Probit.Run(args, Terminal.OfProcess(interrupts.Token));
