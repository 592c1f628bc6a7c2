//! Completes cities from a slow HTTP server, which it starts on loopback. Type `ber` quickly, and
//! the server says in the terminal which requests were cancelled.

use std::{
    io::{self, BufRead, BufReader, Read, Write},
    net::{SocketAddr, TcpListener, TcpStream},
    time::Duration,
};

use gtk::{gio, glib, prelude::*, subclass::prelude::*};
use gtk_autocomplete::{
    AsyncList, Completion, Context, Item, Source, Trigger, subclass::prelude::*,
};

const CITIES: [&str; 8] =
    ["bangkok", "beirut", "belgrade", "bergen", "berlin", "bern", "lima", "lisbon"];

/// Answers `GET /prefix` after half a second, unless the client has hung up by then.
fn serve(mut client: TcpStream) -> io::Result<()> {
    let lines = BufReader::new(&client).lines().map_while(Result::ok);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let Some(path) = head.first().and_then(|line| line.split(' ').nth(1)) else { return Ok(()) };
    client.set_read_timeout(Some(Duration::from_millis(500)))?;
    if client.read(&mut [0]).is_ok() {
        println!("{path} cancelled");
        return Ok(());
    }
    println!("{path} answered");
    let found: Vec<_> =
        CITIES.into_iter().filter(|city| city.starts_with(path.trim_start_matches('/'))).collect();
    write!(client, "HTTP/1.0 200 OK\r\nContent-Type: text/plain\r\n\r\n{}", found.join("\n"))
}

/// Dropping this future closes the connection.
async fn fetch(server: SocketAddr, prefix: String) -> Result<Vec<Item>, glib::Error> {
    let client = gio::SocketClient::new();
    client.set_enable_proxy(false);
    let connection = client.connect_future(&gio::InetSocketAddress::from(server)).await?;
    let request =
        format!("GET /{} HTTP/1.0\r\n\r\n", glib::Uri::escape_string(&prefix, None, false));
    let sent = connection.output_stream().write_all_future(request, glib::Priority::DEFAULT).await;
    sent.map_err(|(_, error)| error)?;
    let read =
        connection.input_stream().read_all_future(vec![0; 65_536], glib::Priority::DEFAULT).await;
    let (bytes, length, _) = read.map_err(|(_, error)| error)?;
    let response = String::from_utf8_lossy(&bytes[..length]);
    Ok(response.lines().skip_while(|line| !line.is_empty()).skip(1).map(Item::new).collect())
}

#[derive(Default)]
pub struct Cities(std::cell::OnceCell<SocketAddr>);

#[glib::object_subclass]
impl ObjectSubclass for Cities {
    const NAME: &str = "CitySource";
    type Type = CitySource;
    type ParentType = Source;
}

impl ObjectImpl for Cities {}

impl SourceImpl for Cities {
    fn autocompletion_list_for_trigger(&self, context: &Context, _: &Trigger) -> gio::ListModel {
        let server = *self.0.get().expect("main sets the address");
        AsyncList::from_future(&context.cancellable(), fetch(server, context.filter())).upcast()
    }
}

glib::wrapper! {
    pub struct CitySource(ObjectSubclass<Cities>) @extends Source;
}

fn main() -> io::Result<glib::ExitCode> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let server = listener.local_addr()?;
    std::thread::spawn(move || {
        for client in listener.incoming().flatten() {
            std::thread::spawn(move || serve(client));
        }
    });

    let app = gtk::Application::default();
    app.connect_activate(move |app| {
        let (view, cities) = (gtk::TextView::new(), glib::Object::new::<CitySource>());
        cities.imp().0.get_or_init(|| server);
        let completion = Completion::new(&view);
        completion.add_source(&cities);
        completion.connect_source_failed(|_, _, error| eprintln!("{error}"));
        gtk::Window::builder().application(app).child(&view).build().present();
    });
    Ok(app.run())
}
