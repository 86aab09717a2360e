# Answers a POST as a prestep does, and anything else with a version.
use IO::Socket::INET;
$| = 1;
my $server = IO::Socket::INET->new(LocalPort => 8000, Listen => 5, ReuseAddr => 1) or die $!;
print "listening\n";
while (my $client = $server->accept) {
  my $head = do { local $/ = "\r\n\r\n"; <$client> };
  read $client, my $ignored, $1 if $head =~ /^content-length: (\d+)/mi;
  my $body = $head =~ /^POST \/(\w+)/ ? qq({"Vars":["ASKED=$1-inside"]}) : "v1\n";
  print $client "HTTP/1.0 200 OK\r\n\r\n$body";
  close $client;
}
